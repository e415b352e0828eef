// A day's spans as the text that the policy takes: 08:00-12:00, 22:00-06:00.
import type { Span } from "../core/types";

export const DAY = 24 * 60;
export const WEEK = ["mon", "tue", "wed", "thu", "fri", "sat", "sun", "holiday"] as const;

function clock(minutes: number): string {
  const pad = (part: number) => String(part).padStart(2, "0");
  return `${pad(Math.floor(minutes / 60))}:${pad(minutes % 60)}`;
}

export function spell(spans: Span[] = []): string {
  return spans
    .map(([start, end]) => `${clock(start)}-${clock(end > DAY ? end - DAY : end)}`)
    .join(", ");
}

/** For drawing only. The integration checks the text itself. */
export function read(text: string): Span[] {
  return [...text.matchAll(/(\d\d?):(\d\d) ?[-\u2010-\u2015] ?(\d\d?):(\d\d)/g)].map((found) => {
    const minutes = (at: number) => Number(found[at]) * 60 + Number(found[at + 1]);
    return [minutes(1), minutes(3) + (minutes(3) < minutes(1) ? DAY : 0)];
  });
}

/** What runs past midnight belongs to the evening before it, and goes with that. */
export function without(spans: Span[], [from, to]: Span): Span[] {
  return spans
    .flatMap(([start, end]): Span[] => [
      [start, Math.min(end, from)],
      [Math.max(start, to), end],
    ])
    .filter(([start, end]) => start < end && start < DAY);
}

export function joining(spans: Span[], added: Span): Span[] {
  const merged: Span[] = [];
  for (const [start, end] of [...spans, added].sort((a, b) => a[0] - b[0])) {
    const last = merged.at(-1);
    // The policy has no way to write a span of 24 hours that runs past midnight.
    if (last && start <= last[1] && (end <= DAY || end - last[0] < DAY)) {
      last[1] = Math.max(last[1], end);
    } else {
      merged.push([start, end]);
    }
  }
  return merged;
}
