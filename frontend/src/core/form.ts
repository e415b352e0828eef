// Native, labelled controls that are bound to the fields of a draft.
import { html, nothing, type ReactiveControllerHost } from "lit";
import { ifDefined } from "lit/directives/if-defined.js";
import { live } from "lit/directives/live.js";
import { t } from "./text";

export type Option = readonly [value: string, label: string, hint?: string];
type KeyOf<T, V> = { [K in keyof T]: T[K] extends V ? K : never }[keyof T] & string;

interface Extras {
  type?: "text" | "search" | "password" | "number" | "date" | "time" | "datetime-local";
  required?: boolean;
  hint?: string;
  placeholder?: string;
}

function input(event: Event): HTMLInputElement {
  return event.target as HTMLInputElement;
}

function labelled(label: string, control: unknown, hint?: string) {
  return html`<div class="field">
    <label><span>${label}</span>${control}</label>${hint ? html`<small>${hint}</small>` : nothing}
  </div>`;
}

/** A value that is set stays on offer, also if what it names is gone. */
function including(options: Option[], values: string[]): Option[] {
  const gone = values.filter((value) => value && !options.some(([known]) => known === value));
  return [...options, ...gone.map((value): Option => [value, value])];
}

export class Form<T extends object> {
  readonly initial: T;

  constructor(
    private readonly host: ReactiveControllerHost,
    public values: T,
    private readonly changed: () => void = () => undefined,
  ) {
    this.initial = values;
  }

  set(values: Partial<T>): void {
    this.values = { ...this.values, ...values };
    this.host.requestUpdate();
    this.changed();
  }

  private put(key: keyof T, value: unknown): void {
    this.set({ [key]: value } as Partial<T>);
  }

  text(key: KeyOf<T, string>, label: string, extras: Extras = {}) {
    const control = html`<input
      type=${extras.type ?? "text"}
      step=${ifDefined(extras.type === "number" ? "any" : undefined)}
      autocomplete=${extras.type === "password" ? "new-password" : "off"}
      placeholder=${ifDefined(extras.placeholder)}
      ?required=${extras.required}
      .value=${live(this.values[key] as string)}
      @input=${(event: Event) => this.put(key, input(event).value)}
    />`;
    return labelled(label, control, extras.hint);
  }

  select(key: KeyOf<T, string>, label: string, options: Option[], extras: Extras = {}) {
    const chosen = this.values[key] as string;
    const control = html`<select
      aria-label=${label}
      ?required=${extras.required}
      @change=${(event: Event) => this.put(key, input(event).value)}
    >
      ${including(options, [chosen]).map(
        ([value, text]) =>
          html`<option value=${value} .selected=${live(value === chosen)}>${text}</option>`,
      )}
    </select>`;
    return labelled(label, control, extras.hint);
  }

  file(key: KeyOf<T, File | null>, label: string, accept?: string) {
    const pick = (event: Event) => this.put(key, input(event).files?.[0] ?? null);
    return labelled(
      label,
      html`<input type="file" required accept=${ifDefined(accept)} @change=${pick} />`,
    );
  }

  check(key: KeyOf<T, boolean>, label: string) {
    return choice("checkbox", key, ["", label], this.values[key] as boolean, (on) =>
      this.put(key, on),
    );
  }

  checks(key: KeyOf<T, string[]>, label: string, options: Option[]) {
    const chosen = this.values[key] as string[];
    const toggle = (value: string) => (on: boolean) =>
      this.put(key, on ? [...chosen, value] : chosen.filter((other) => other !== value));
    const all = including(options, [...new Set([...(this.initial[key] as string[]), ...chosen])]);
    return html`<fieldset class="row">
      <legend>${label}</legend>
      ${all.map((each) => choice("checkbox", key, each, chosen.includes(each[0]), toggle(each[0])))}
      ${all.length ? nothing : html`<small>${t("none_yet")}</small>`}
    </fieldset>`;
  }

  radios(key: KeyOf<T, string>, label: string, options: Option[]) {
    return html`<fieldset>
      <legend>${label}</legend>
      ${options.map((each) =>
        choice("radio", key, each, this.values[key] === each[0], () => this.put(key, each[0])),
      )}
    </fieldset>`;
  }
}

function choice(
  type: string,
  name: string,
  option: Option,
  on: boolean,
  set: (on: boolean) => void,
) {
  const [, label, hint] = option;
  return html`<label class="choice">
    <input
      type=${type}
      name=${name}
      .checked=${live(on)}
      @change=${(event: Event) => set(input(event).checked)}
    />
    <span>${label}${hint ? html`<small>${hint}</small>` : nothing}</span>
  </label>`;
}

/** A main button often turns into the next one, as End lockdown does into Unlock. */
export function ignoreRepeat(event: MouseEvent): boolean {
  if (event.detail > 1) event.preventDefault();
  return event.defaultPrevented;
}

/** `look` is any of the classes primary, danger and plain. */
export function button(label: string, click: () => unknown, look = "", about?: string) {
  const spoken = ifDefined(about && `${label}: ${about}`);
  const press = (event: MouseEvent) => (look === "primary" && ignoreRepeat(event)) || click();
  return html`<button type="button" class=${look} aria-label=${spoken} @click=${press}>
    ${label}
  </button>`;
}
