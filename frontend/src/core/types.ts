// What Home Assistant and the integration's commands give.
import type { Connection, HassConfig, HassEntities } from "home-assistant-js-websocket";

export interface Hass {
  connection: Connection;
  connected: boolean;
  config: HassConfig;
  states: HassEntities;
  language: string;
  locale: { time_format: string };
  themes: { darkMode: boolean };
  dockedSidebar: string;
  loadBackendTranslation(category: string, integration: string): Promise<Localize>;
}

export type Localize = (key: string, values?: Record<string, string>) => string;
export type Fields = Record<string, unknown>;
/** The policy takes a single item wherever it takes a list. */
export type Many<T> = T | T[] | null;

export interface Translatable {
  code: string;
  message: string;
  translation_key?: string;
  translation_placeholders?: Record<string, string>;
}

export interface Problem extends Translatable {
  severity: "error" | "notice";
}

export interface Reader {
  reader: string;
  name: string;
  online: boolean;
  why_offline?: string | null;
  model?: string | null;
  present?: boolean;
  can?: string[];
}

export interface Status {
  doors: { door: string; mode: string | null; open: boolean | null }[];
  gateways: { gateway: string; online: boolean; up_to_date: boolean }[];
  readers: Reader[];
  inside: { area: string; people: number }[];
  problems: Problem[];
}

export interface Wired extends Fields {
  entity?: string;
  pulse?: string;
}

export interface WrittenDoor extends Fields {
  reader?: Many<string>;
  exit_reader?: Many<string>;
  lock?: Wired;
  contact?: Wired;
  exit_button?: Wired;
  emergency_release?: Wired;
  require?: string | Fields;
  lockdown_group?: Many<string>;
}

export interface Rule {
  name?: string;
  doors: Many<string>;
  people?: Many<string>;
  groups?: Many<string>;
  schedule?: string;
  when?: Many<Wired>;
}

export interface Door {
  id: string;
  name: string;
  readers: string[];
  gateway: string | null;
  can_hold: boolean;
}

/** Minutes from the midnight of the day that it starts on. The end may be on the next. */
export type Span = [start: number, end: number];

export interface Schedule {
  id: string;
  /** By date, or by weekday from 0 for Monday to 7 for holidays. */
  spans: Record<string, Span[]>;
}

export interface Policy {
  readable: boolean;
  written: {
    doors?: Record<string, WrittenDoor | null>;
    schedules?: Fields;
    holidays?: Many<string>;
    rules?: Many<Rule>;
  };
  doors: Door[];
  schedules: Schedule[];
  people: number;
  groups: string[];
  keys: string[];
  warnings: string[];
}

export interface Person {
  id: string;
  name: string;
  cards: string[];
  lost_cards: string[];
  standings: Record<string, "issued" | "revoked" | "blocked">;
  groups: string[];
  valid_from: string | null;
  valid_until: string | null;
  max_uses: number | null;
  uses: number;
  disabled: boolean;
  state: string | null;
  written: Fields | null;
}

export interface PeoplePage {
  total: number;
  people: Person[];
}

export interface LogRecord extends Fields {
  seq: number;
  time: string;
  event_type: string;
  reason?: string | null;
  door?: string;
  person?: string | null;
  uid?: string | null;
  by?: string;
}

/** One message of the subscription. `logged` has the doors with new records. */
export interface News {
  policy?: Policy;
  status?: Status;
  logged?: (string | null)[];
}

/** `was` is the value as the editor saw it. Without `value`, it is removed. */
export interface Change {
  path: string[];
  was?: unknown;
  value?: unknown;
}
