// A schedule in words, and as the lines of the policy.
import { dayAfter, t } from "../core/text";
import type { Schedule } from "../core/types";
import { spell, WEEK } from "./spans";

/** Dates with times of their own. Without times, they are closed. */
export interface Exception {
  first: string;
  last: string;
  times: string;
}

export function daysOf(schedule?: Schedule): string[] {
  return WEEK.map((_, day) => spell(schedule?.spans[day]));
}

export function exceptionsOf(schedule?: Schedule): Exception[] {
  const runs: Exception[] = [];
  for (const date of Object.keys(schedule?.spans ?? {})
    .filter((day) => day.includes("-"))
    .sort()) {
    const times = spell(schedule?.spans[date]);
    const run = runs.at(-1);
    // One line may cover 400 days at most.
    const follows = run && dayAfter(run.last) === date && !date.endsWith("-01-01");
    if (follows && run.times === times) run.last = date;
    else runs.push({ first: date, last: date, times });
  }
  return runs;
}

export function dateRange(first: string, last: string): string {
  return last && last !== first ? `${first}..${last}` : first;
}

/** Neighbouring weekdays with the same times, joined. */
function runsOf(days: string[], name: (day: (typeof WEEK)[number]) => string): string[] {
  const runs: Exception[] = [];
  WEEK.forEach((day, index) => {
    const times = days[index]?.trim() ?? "";
    const run = runs.at(-1);
    if (run?.times === times && day !== "holiday") run.last = name(day);
    else runs.push({ first: name(day), last: "", times });
  });
  const open = runs.filter((run) => run.times);
  return open.map(({ first, last, times }) => `${first}${last && `-${last}`} ${times}`);
}

export function linesOf(days: string[], exceptions: Exception[]): string[] {
  const dated = exceptions.map(
    ({ first, last, times }) => `${dateRange(first, last)} ${times.trim() || "closed"}`,
  );
  return [...runsOf(days, (day) => day), ...dated];
}

export function summary(schedule?: Schedule): string {
  const count = exceptionsOf(schedule).length;
  const parts = runsOf(daysOf(schedule), (day) => t(`day.${day}`));
  if (count) parts.push(t("schedule.exception_count", { count }));
  return parts.join(" · ") || t("schedule.never");
}
