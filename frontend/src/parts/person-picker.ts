import { html, nothing } from "lit";
import { customElement, state } from "lit/decorators.js";
import { button, Form } from "../core/form";
import { Part } from "../core/part";
import { site } from "../core/site";
import { t } from "../core/text";
import type { PeoplePage, Person } from "../core/types";

export type Picked = CustomEvent<Person>;

/** Fires `pick`. It searches, since a list of everybody could have thousands. */
@customElement("tapgate-person-picker")
export class PersonPicker extends Part {
  @state() private found?: PeoplePage;
  private readonly form: Form<{ search: string }> = new Form(this, { search: "" }, () =>
    this.search(),
  );

  protected override firstUpdated(): void {
    this.search();
  }

  private search(): void {
    const page = site.ask<PeoplePage>("people", { ...this.form.values, limit: 6 });
    void this.load(page, (found) => (this.found = found));
  }

  /** Enter would submit the form around it. */
  private keepEnter(event: KeyboardEvent): void {
    if (event.key === "Enter") event.preventDefault();
  }

  protected override render() {
    const people = this.found?.people ?? [];
    const label = ({ id, name }: Person) =>
      people.some((other) => other.name === name && other.id !== id) ? `${name} (${id})` : name;
    return html`<div @keydown=${this.keepEnter}>
        ${this.form.text("search", t("people.find"), { type: "search" })}
      </div>
      <div class="row">
        ${people.map((person) => button(label(person), () => this.tell("pick", person)))}
        ${this.found?.total === 0 ? html`<small>${t("people.no_match")}</small>` : nothing}
      </div>
      ${this.failure}`;
  }
}
