// Turning drafts into changes of the policy.
import { site } from "./site";
import type { Change, Fields, Many, Rule } from "./types";

export function list<T>(given: Many<T> | undefined): T[] {
  return given == null ? [] : Array.isArray(given) ? given : [given];
}

/** Ids that were written as numbers are text everywhere else. */
export function ids(given: Many<string> | undefined): string[] {
  return list(given).map(String);
}

export function split(typed: string): string[] {
  const parts = typed.split(/[,;，；、]/).map((part) => part.trim());
  return [...new Set(parts.filter(Boolean))];
}

export function numberOr(typed: string): number | undefined {
  return typed === "" ? undefined : Number(typed);
}

/** The policy leaves out what is empty or off. */
export function filled<T extends object>(fields: T): T {
  const isEmpty = (value: unknown) =>
    value == null || value === "" || value === false || (Array.isArray(value) && !value.length);
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => !isEmpty(value))) as T;
}

/** Only what the user altered, so that the rest stays as anybody else has written it. */
export function altered(path: string[], written: Fields, before: Fields, after: Fields): Change[] {
  return Object.keys({ ...before, ...after })
    .filter((field) => JSON.stringify(before[field]) !== JSON.stringify(after[field]))
    .map((field) => ({ path: [...path, field], was: written[field], value: after[field] }));
}

export function withRule(rule: Rule): Change {
  const was = site.policy.written.rules;
  return { path: ["rules"], was, value: [...list(was), rule] };
}

/** Take a door or a person out of the rules, and drop the rules that this leaves empty. */
export function rulesWithout(field: "doors" | "people", id: string): Change[] {
  const was = site.policy.written.rules;
  const names = (rule: Rule) => ids(rule[field]).includes(id);
  const value = list(was).flatMap((rule) => {
    if (!names(rule)) return [rule];
    const rest = filled({ ...rule, [field]: ids(rule[field]).filter((other) => other !== id) });
    return rest.doors && (rest.people || rest.groups) ? [rest] : [];
  });
  return list(was).some(names) ? [{ path: ["rules"], was, value }] : [];
}
