import { html, nothing } from "lit";
import { customElement } from "lit/decorators.js";
import { filled, ids, list, withRule } from "../core/changes";
import { Dialog } from "../core/dialog";
import { button, Form, type Option } from "../core/form";
import { personName } from "../core/names";
import * as options from "../core/options";
import { site } from "../core/site";
import { t } from "../core/text";
import type { Rule, Wired } from "../core/types";
import { confirm } from "../parts/confirm";
import "../parts/person-picker";
import type { Picked } from "../parts/person-picker";

export function conditionText({ entity = "", invert }: Wired): string {
  return t(invert ? "rule.while_off" : "rule.while_on", { entity: options.entityName(entity) });
}

function draftOf(rule?: Rule) {
  return {
    name: String(rule?.name ?? ""),
    groups: ids(rule?.groups),
    people: ids(rule?.people),
    doors: ids(rule?.doors),
    schedule: String(rule?.schedule ?? ""),
    when: list(rule?.when).map((_, index) => String(index)),
    entity: "",
    invert: false,
  };
}

@customElement("tapgate-rule-dialog")
export class RuleDialog extends Dialog {
  /** Without it, the rule is new. */
  rule?: Rule;
  // Rules have no ids, so a change is to all of them as they were.
  private readonly was = site.policy.written.rules;
  private form!: Form<ReturnType<typeof draftOf>>;

  protected override willUpdate(): void {
    if (!this.hasUpdated) this.form = new Form(this, draftOf(this.rule));
  }

  protected get heading() {
    return t(this.rule ? "rule.edit" : "rule.add");
  }

  private pick({ detail }: Picked): void {
    this.form.set({ people: [...new Set([...this.form.values.people, detail.id])] });
  }

  protected body() {
    const { form } = this;
    const people = [...new Set([...form.initial.people, ...form.values.people])];
    const conditions = list(this.rule?.when).map((each, at): Option => [
      String(at),
      conditionText(each),
    ]);
    return html`${form.text("name", t("rule.name"))}
      ${form.checks("groups", t("groups"), options.groupOptions())}
      ${
        people.length
          ? form.checks(
              "people",
              t("tab.people"),
              people.map((id) => [id, personName(id)]),
            )
          : nothing
      }
      <details>
        <summary>${t("rule.add_person")}</summary>
        <tapgate-person-picker @pick=${this.pick}></tapgate-person-picker>
      </details>
      ${form.checks("doors", t("tab.doors"), options.doorOptions())}
      ${form.select("schedule", t("rule.schedule"), [["", t("rule.always")], ...options.scheduleOptions()])}
      ${conditions.length ? form.checks("when", t("rule.conditions"), conditions) : nothing}
      ${form.select("entity", t("rule.add_condition"), [["", t("none")], ...options.inputOptions()])}
      ${form.values.entity ? form.check("invert", t("rule.invert")) : nothing}`;
  }

  protected override extraButton() {
    return this.rule ? button(t("delete"), () => this.delete(), "plain danger") : nothing;
  }

  private putInstead(...rules: Rule[]) {
    const value = list(this.was).flatMap((rule) => (rule === this.rule ? rules : [rule]));
    return site.edit([{ path: ["rules"], was: this.was, value }]);
  }

  private async delete() {
    const work = () => this.putInstead();
    if (await confirm(this, t("delete"), t("rule.delete_question"), work)) this.finish();
  }

  protected override async save() {
    const { name, entity, invert, when, ...rest } = this.form.values;
    if (!rest.groups.length && !rest.people.length) throw new Error(t("rule.nobody"));
    if (!rest.doors.length) throw new Error(t("error.no_door"));
    const kept = list(this.rule?.when).filter((_, index) => when.includes(String(index)));
    const added = entity ? [filled({ entity, invert })] : [];
    const rule = filled({ name: name.trim(), ...rest, when: [...kept, ...added] });
    await (this.rule ? this.putInstead(rule) : site.edit([withRule(rule)]));
    this.finish();
  }
}
