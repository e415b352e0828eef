import { html } from "lit";
import { customElement } from "lit/decorators.js";
import { list } from "../core/changes";
import { button, Form } from "../core/form";
import { Part } from "../core/part";
import { site } from "../core/site";
import { showDay, t } from "../core/text";
import { confirm } from "../parts/confirm";
import { dateRange } from "./schedule-text";

@customElement("tapgate-holidays")
export class Holidays extends Part {
  private readonly form = new Form(this, { first: "", last: "", yearly: false });

  private change(edit: (lines: string[]) => string[]) {
    const was = site.policy.written.holidays;
    return site.edit([{ path: ["holidays"], was, value: edit(list(was)) }]);
  }

  private add(event: Event): void {
    event.preventDefault();
    const { first, last, yearly } = this.form.values;
    const line = yearly ? `yearly ${first.slice(5)}` : dateRange(first, last);
    void this.attempt(async () => {
      await this.change((lines) => [...new Set([...lines, line])].sort());
      this.form.set(this.form.initial);
    });
  }

  private row(line: string) {
    const day = line.match(/^yearly (\d\d-\d\d)$/i)?.[1];
    const days = day
      ? t("holidays.every_year", { day: showDay(`2028-${day}`) })
      : line.replace("..", " – ");
    const drop = () =>
      confirm(this, t("remove"), t("holidays.remove_question", { days }), () =>
        this.change((lines) => lines.filter((other) => other !== line)),
      );
    return html`<li class="row">
      <span class="grow">${days}</span>${button(t("remove"), drop, "plain", days)}
    </li>`;
  }

  protected override render() {
    const { form } = this;
    return html`<form class="card stack" @submit=${this.add}>
      <div>
        <h3>${t("section.holidays")}</h3>
        <small>${t("holidays.hint")}</small>
      </div>
      <ul>
        ${list(site.policy.written.holidays).map((line) => this.row(line))}
      </ul>
      <div class="columns pairs">
        ${form.text("first", t("first_day"), { type: "date", required: true })}
        <div ?hidden=${form.values.yearly}>
          ${form.text("last", t("last_day"), { type: "date" })}
        </div>
      </div>
      <div class="row">
        <div class="grow">${form.check("yearly", t("holidays.yearly"))}</div>
        <button>${t("holidays.add")}</button>
      </div>
      ${this.failure}
    </form>`;
  }
}
