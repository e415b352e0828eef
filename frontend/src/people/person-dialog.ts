import { html, nothing } from "lit";
import { customElement } from "lit/decorators.js";
import { altered, filled, numberOr, rulesWithout, split } from "../core/changes";
import { Dialog } from "../core/dialog";
import { button, Form } from "../core/form";
import { groupOptions } from "../core/options";
import { site } from "../core/site";
import { t } from "../core/text";
import type { Fields, News, PeoplePage, Person } from "../core/types";
import { confirm } from "../parts/confirm";
import "./person-cards";
import { TapDialog } from "./tap-dialog";

function draftOf(person?: Person) {
  const [from_day = "", from_time = ""] = person?.valid_from?.split(" ") ?? [];
  const [until_day = "", until_time = ""] = person?.valid_until?.split(" ") ?? [];
  return {
    name: person?.name ?? "",
    groups: person?.groups ?? [],
    new_groups: "",
    from_day,
    from_time,
    until_day,
    until_time,
    max_uses: String(person?.max_uses ?? ""),
    disabled: person?.disabled ?? false,
  };
}

function fieldsOf(draft: ReturnType<typeof draftOf>): Fields {
  return filled({
    name: draft.name.trim(),
    groups: [...new Set([...draft.groups, ...split(draft.new_groups)])],
    valid_from: `${draft.from_day} ${draft.from_time}`.trim(),
    valid_until: `${draft.until_day} ${draft.until_time}`.trim(),
    max_uses: numberOr(draft.max_uses),
    disabled: draft.disabled,
  });
}

@customElement("tapgate-person-dialog")
export class PersonDialog extends Dialog {
  /** Without it, the person is new. It follows the site, while the form keeps to `was`. */
  person?: Person;
  private was: Fields = {};
  private form!: Form<ReturnType<typeof draftOf>>;

  protected override willUpdate(): void {
    if (this.hasUpdated) return;
    this.was = this.person?.written ?? {};
    this.form = new Form(this, draftOf(this.person));
  }

  protected override heard(news: News): void {
    if (!this.person || !(news.policy || news.logged)) return;
    site
      .ask<PeoplePage>("people", { ids: [this.person.id] })
      .then(({ people }) => {
        this.person = people[0] ?? this.person;
        this.requestUpdate();
      })
      .catch(() => undefined);
  }

  protected get heading() {
    return this.person?.name ?? t("people.add");
  }

  private uses({ id, name, uses, max_uses }: Person) {
    const question = t("person.reset_uses_question", { name });
    const reset = () =>
      confirm(this, t("person.reset_uses"), question, () => site.run("reset_uses", { person: id }));
    if (max_uses === null || !uses) return nothing;
    return html`<div class="row">
      <small>${t("person.uses", { uses })}</small>${button(t("person.reset_uses"), reset, "plain")}
    </div>`;
  }

  protected body() {
    const { form, person } = this;
    const { from_day, from_time, until_day, until_time, max_uses } = form.initial;
    const day = (time: string) => ({ type: "date", required: Boolean(time) }) as const;
    return html`${form.text("name", t("name"), { required: true })}
      ${form.checks("groups", t("groups"), groupOptions())}
      ${form.text("new_groups", t("person.new_groups"))}
      ${person ? html`<tapgate-person-cards .person=${person}></tapgate-person-cards>` : nothing}
      <details ?open=${Boolean(from_day || from_time || until_day || until_time || max_uses)}>
        <summary>${t("person.limits")}</summary>
        <div class="columns pairs">
          ${form.text("from_day", t("field.valid_from"), day(form.values.from_time))}
          ${form.text("from_time", t("person.from_time"), { type: "time" })}
          ${form.text("until_day", t("field.valid_until"), day(form.values.until_time))}
          ${form.text("until_time", t("person.until_time"), { type: "time" })}
          ${form.text("max_uses", t("field.max_uses"), { type: "number" })}
          ${person ? this.uses(person) : nothing}
        </div>
      </details>
      ${form.check("disabled", t("person.disabled"))}`;
  }

  protected override extraButton() {
    const { person } = this;
    return person ? button(t("delete"), () => this.delete(person), "plain danger") : nothing;
  }

  private async delete({ id, name, written }: Person) {
    const work = () =>
      site.edit([{ path: ["people", id], was: written }, ...rulesWithout("people", id)]);
    if (await confirm(this, t("delete"), t("person.delete_question", { name }), work))
      this.finish();
  }

  protected override async save() {
    const { initial, values } = this.form;
    const value = fieldsOf(values);
    if (this.person) {
      await site.edit(altered(["people", this.person.id], this.was, fieldsOf(initial), value));
    } else {
      const person = await site.freeId("people", values.name);
      await site.edit([{ path: ["people", person], value }]);
      this.thenShow(new TapDialog(), { person });
    }
    this.finish();
  }
}
