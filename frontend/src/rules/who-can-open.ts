import { html, nothing } from "lit";
import { customElement, state } from "lit/decorators.js";
import { filled } from "../core/changes";
import { button, Form } from "../core/form";
import { doorOptions } from "../core/options";
import { Part } from "../core/part";
import { site } from "../core/site";
import { named, t } from "../core/text";
import type { News } from "../core/types";
import { summary } from "./schedule-text";

const PAGE = 20;

interface Answer {
  name: string;
  reason: string | null;
  schedules: string[];
}

@customElement("tapgate-who-can-open")
export class WhoCanOpen extends Part {
  @state() private people?: Answer[];
  @state() private shown = PAGE;
  private readonly form: Form<{ door: string; at: string }> = new Form(
    this,
    { door: site.policy.doors[0]?.id ?? "", at: "" },
    () => this.refresh(),
  );

  protected override firstUpdated(): void {
    this.refresh();
  }

  protected override heard(news: News): void {
    if (news.policy) this.refresh();
  }

  private refresh(): void {
    const answer = site.run<{ people: Answer[] }>("who_can_open", filled(this.form.values));
    void this.load(answer, ({ people }) => (this.people = people));
  }

  private row({ name, reason, schedules }: Answer) {
    const times = schedules.map((id) =>
      summary(site.policy.schedules.find((each) => each.id === id)),
    );
    return html`<li class="record">
      <div class="grow">${name}<small>${times.join(" · ") || t("rule.always")}</small></div>
      <span class="chip ${reason ? "bad" : "good"}">
        ${reason ? named("reason", reason) : t("who.gets_in")}
      </span>
    </li>`;
  }

  protected override render() {
    const { form, people = [] } = this;
    const granted = people.filter((person) => !person.reason).length;
    return html`<section class="card stack">
      <h3>${t("who.title")}</h3>
      <div class="columns">
        ${form.select("door", t("door"), doorOptions())}
        ${form.text("at", t("who.at"), { type: "datetime-local" })}
      </div>
      ${this.failure}
      <small role="status"
        >${this.people && t("who.count", { granted, total: people.length })}</small
      >
      <ul>
        ${people.slice(0, this.shown).map((person) => this.row(person))}
      </ul>
      ${people.length > this.shown ? button(t("show_more"), () => (this.shown *= 5)) : nothing}
    </section>`;
  }
}
