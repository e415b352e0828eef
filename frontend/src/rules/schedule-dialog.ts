import { html, nothing } from "lit";
import { customElement, state } from "lit/decorators.js";
import { Dialog } from "../core/dialog";
import { button, Form } from "../core/form";
import { site } from "../core/site";
import { t } from "../core/text";
import type { Schedule } from "../core/types";
import { confirm } from "../parts/confirm";
import { daysOf, exceptionsOf, linesOf, type Exception } from "./schedule-text";
import "./week-grid";

@customElement("tapgate-schedule-dialog")
export class ScheduleDialog extends Dialog {
  /** Without it, the schedule is new. */
  schedule?: Schedule;
  @state() private days: string[] = [];
  @state() private exceptions: Form<Exception>[] = [];
  private was: unknown;
  private readonly form = new Form(this, { name: "" });

  protected override willUpdate(): void {
    if (this.hasUpdated) return;
    this.was = this.schedule && site.policy.written.schedules?.[this.schedule.id];
    this.days = daysOf(this.schedule);
    this.exceptions = exceptionsOf(this.schedule).map((each) => new Form(this, each));
  }

  protected get heading() {
    return this.schedule?.id ?? t("schedule.add");
  }

  private exception(form: Form<Exception>) {
    const drop = () => (this.exceptions = this.exceptions.filter((other) => other !== form));
    return html`<div class="columns">
      ${form.text("first", t("first_day"), { type: "date", required: true })}
      ${form.text("last", t("last_day"), { type: "date" })}
      ${form.text("times", t("schedule.times"), { placeholder: t("schedule.closed") })}
      <div class="row bottom">${button(t("remove"), drop, "plain", form.values.first)}</div>
    </div>`;
  }

  private addException(): void {
    this.exceptions = [...this.exceptions, new Form(this, { first: "", last: "", times: "" })];
  }

  protected body() {
    return html`${this.schedule ? nothing : this.form.text("name", t("name"), { required: true })}
      <small>${t("schedule.hint")}</small>
      <tapgate-week-grid
        .days=${this.days}
        @days=${(event: CustomEvent<string[]>) => (this.days = event.detail)}
      ></tapgate-week-grid>
      ${this.exceptions.map((form) => this.exception(form))}
      <div>${button(t("schedule.add_exception"), () => this.addException())}</div>`;
  }

  protected override extraButton() {
    const id = this.schedule?.id;
    return id ? button(t("delete"), () => this.delete(id), "plain danger") : nothing;
  }

  private async delete(name: string) {
    const work = () => site.edit([{ path: ["schedules", name], was: this.was }]);
    if (await confirm(this, t("delete"), t("schedule.delete_question", { name }), work))
      this.finish();
  }

  protected override async save() {
    const name = this.schedule?.id ?? this.form.values.name.trim();
    if (!this.schedule && site.policy.schedules.some(({ id }) => id === name)) {
      throw new Error(t("schedule.name_taken"));
    }
    const value = linesOf(
      this.days,
      this.exceptions.map((form) => form.values),
    );
    await site.edit([{ path: ["schedules", name], was: this.was, value }]);
    this.finish();
  }
}
