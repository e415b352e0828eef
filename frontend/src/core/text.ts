// Words, numbers and times in the user's language.
import en from "../strings/en.json";
import zhHans from "../strings/zh-Hans.json";
import type { Hass, Localize, Translatable } from "./types";

export type Key = keyof typeof en;
type Values = Record<string, string | number>;

let strings: Record<string, string> = en;
let language = "en";
let clock: Intl.DateTimeFormatOptions = {};
let backend: Localize = () => "";

export async function speakLike(hass: Hass): Promise<void> {
  language = hass.language;
  strings = language === "zh-Hans" ? zhHans : en;
  const hourCycle = ({ "12": "h12", "24": "h23" } as const)[hass.locale.time_format];
  // Schedules go by the site's clock, so the log does too.
  clock = { timeZone: hass.config.time_zone, hourCycle };
  await hass.loadBackendTranslation("exceptions", "tapgate");
  backend = await hass.loadBackendTranslation("issues", "tapgate");
}

function fill(text: string, values: Values): string {
  return text.replace(/\{(\w+)\}/g, (_, name: string) => {
    const value = values[name] ?? "";
    return typeof value === "number" ? value.toLocaleString(language) : value;
  });
}

export function t(key: Key, values: Values = {}): string {
  return fill(strings[key] ?? en[key], values);
}

/** The words for one of the library's names. A name that is new to the panel shows as it is. */
export function named(kind: string, name: string, values: Values = {}): string {
  const text = strings[`${kind}.${name}`];
  return text === undefined ? name : fill(text, values);
}

export function namesOf(kind: string): string[] {
  const keys = Object.keys(en).filter((key) => key.startsWith(`${kind}.`));
  return keys.map((key) => key.slice(kind.length + 1));
}

export function fromBackend(source: Translatable, category: string, part: string): string {
  const key = `component.tapgate.${category}.${source.translation_key}.${part}`;
  return backend(key, source.translation_placeholders);
}

export function explain(error: unknown): string {
  if (error instanceof Error) return error.message;
  // A lost connection gives a number, or an object around one.
  const failure = error as Partial<Translatable> | null;
  if (!failure?.message) return t("error.disconnected");
  return fromBackend(failure as Translatable, "exceptions", "message") || failure.message;
}

export function hasCode(error: unknown, code: string): boolean {
  return (error as Partial<Translatable> | null)?.code === code;
}

export function joined(items: string[]): string {
  return items.join(t("list_separator"));
}

export function showTime(time: string): string {
  const at = new Date(time);
  const year = at.getFullYear() === new Date().getFullYear() ? undefined : "numeric";
  const day = { year, month: "short", day: "numeric" } as const;
  return at.toLocaleString(language, { ...clock, ...day, hour: "numeric", minute: "2-digit" });
}

export function showDay(day: string): string {
  const options = { timeZone: "UTC", month: "short", day: "numeric" } as const;
  return new Date(day).toLocaleDateString(language, options);
}

/** Today's date at the site, as 2026-12-31. */
export function today(): string {
  return new Date().toLocaleDateString("sv", { timeZone: clock.timeZone });
}

export function dayAfter(day: string): string {
  return new Date(Date.parse(day) + 86_400_000).toISOString().slice(0, 10);
}
