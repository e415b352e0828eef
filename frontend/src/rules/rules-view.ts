import { html, nothing } from "lit";
import { customElement } from "lit/decorators.js";
import { ids, list } from "../core/changes";
import { button } from "../core/form";
import { personName } from "../core/names";
import { Part } from "../core/part";
import { site } from "../core/site";
import { joined, t } from "../core/text";
import type { Rule, Schedule } from "../core/types";
import "./holidays";
import { conditionText, RuleDialog } from "./rule-dialog";
import { ScheduleDialog } from "./schedule-dialog";
import { summary } from "./schedule-text";
import "./who-can-open";

const NAMED = 5;

function line(title: string, about: string, open: () => unknown) {
  return html`<li>
    <button class="line" @click=${open}>
      <span class="grow">${title}<small>${about}</small></span>
    </button>
  </li>`;
}

@customElement("tapgate-rules")
export class RulesView extends Part {
  private rule(rule: Rule) {
    const people = ids(rule.people);
    const who = [...ids(rule.groups), ...people.slice(0, NAMED).map(personName)];
    if (people.length > NAMED) who.push(t("and_more", { count: people.length - NAMED }));
    const doors = ids(rule.doors).map((door) => site.doorName(door));
    const about = [
      rule.name,
      rule.schedule ?? t("rule.always"),
      ...list(rule.when).map(conditionText),
    ];
    const open = () => new RuleDialog().show(this, { rule });
    return line(`${joined(who)} → ${joined(doors)}`, about.filter(Boolean).join(" · "), open);
  }

  private schedule(schedule: Schedule) {
    return line(schedule.id, summary(schedule), () =>
      new ScheduleDialog().show(this, { schedule }),
    );
  }

  protected override render() {
    const { written, schedules, warnings, doors } = site.policy;
    const rules = list(written.rules);
    return html`<div class="row">
        <h2 class="grow">${t("tab.rules")}</h2>
        ${button(t("schedule.add"), () => new ScheduleDialog().show(this))}
        ${button(t("rule.add"), () => new RuleDialog().show(this), "primary")}
      </div>
      ${
        warnings.length
          ? html`<details class="alert warning">
              <summary>${t("rules.warnings")}</summary>
              ${warnings.map((warning) => html`<p>${warning}</p>`)}
            </details>`
          : nothing
      }
      <div class="cards">
        <div class="stack">
          <section class="card">
            <h3>${t("rules.title")}</h3>
            <ul>
              ${rules.map((rule) => this.rule(rule))}
            </ul>
            ${rules.length ? nothing : html`<p class="empty">${t("rules.empty")}</p>`}
          </section>
          <section class="card">
            <h3>${t("section.schedules")}</h3>
            <ul>
              ${schedules.map((schedule) => this.schedule(schedule))}
            </ul>
            ${schedules.length ? nothing : html`<p class="empty">${t("schedule.empty")}</p>`}
          </section>
          <tapgate-holidays></tapgate-holidays>
        </div>
        ${doors.length ? html`<tapgate-who-can-open></tapgate-who-can-open>` : nothing}
      </div>`;
  }
}
