import { html, nothing } from "lit";
import { customElement, state } from "lit/decorators.js";
import { filled } from "../core/changes";
import { download } from "../core/files";
import { button, Form } from "../core/form";
import { groupOptions } from "../core/options";
import { Part } from "../core/part";
import { site } from "../core/site";
import { joined, named, t } from "../core/text";
import type { News, PeoplePage, Person } from "../core/types";
import { GuestDialog } from "./guest-dialog";
import { ImportDialog } from "./import-dialog";
import { PersonDialog } from "./person-dialog";

const PAGE = 50;

@customElement("tapgate-people")
export class PeopleView extends Part {
  @state() private page?: PeoplePage;
  private offset = 0;
  private readonly form: Form<{ search: string; group: string }> = new Form(
    this,
    { search: "", group: "" },
    () => this.turnTo(0),
  );

  protected override firstUpdated(): void {
    this.turnTo(0);
  }

  protected override heard(news: News): void {
    if (news.policy) this.turnTo(this.offset);
  }

  private turnTo(offset: number): void {
    const page = site.ask<PeoplePage>("people", {
      ...filled(this.form.values),
      offset,
      limit: PAGE,
    });
    void this.load(page, (found) => {
      if (offset && !found.people.length) return this.turnTo(0);
      this.offset = offset;
      this.page = found;
    });
  }

  private async export() {
    const { content } = await site.run<{ content: string }>("export_people");
    download("tapgate-people.csv", content);
  }

  private row(person: Person) {
    const until = person.valid_until && t("person.until", { time: person.valid_until });
    const about = [joined(person.groups), until].filter(Boolean).join(" · ");
    return html`<li>
      <button class="line" @click=${() => new PersonDialog().show(this, { person })}>
        <span class="grow">${person.name}<small>${about}</small></span>
        ${person.state ? html`<span class="chip bad">${named("reason", person.state)}</span>` : nothing}
        ${
          person.cards.length
            ? html`<code class="muted wide-only"
                >${person.cards[0]}${person.cards[1] ? " …" : ""}</code
              >`
            : html`<span class="chip warn">${t("person.no_card")}</span>`
        }
      </button>
    </li>`;
  }

  private pager({ total, people }: PeoplePage) {
    const { offset } = this;
    const last = offset + people.length;
    if (!total) {
      return html`<p class="empty">
        ${t(site.policy.people ? "people.no_match" : "people.empty")}
      </p>`;
    }
    return html`<div class="row end">
      <span class="muted" role="status"
        >${t("people.range", { first: offset + 1, last, total })}</span
      >
      ${offset ? button(t("back"), () => this.turnTo(offset - PAGE)) : nothing}
      ${last < total ? button(t("next"), () => this.turnTo(last)) : nothing}
    </div>`;
  }

  protected override render() {
    const { form, page } = this;
    return html`<div class="row">
        <h2 class="grow">${t("tab.people")}</h2>
        <div class="row toolbar">
          ${button(t("import"), () => new ImportDialog().show(this))}
          ${button(t("export"), () => this.attempt(() => this.export()))}
          ${button(t("guest.title"), () => new GuestDialog().show(this))}
          ${button(t("people.add"), () => new PersonDialog().show(this), "primary")}
        </div>
      </div>
      ${this.failure}
      <section class="card stack">
        <div class="columns">
          ${form.text("search", t("search"), { type: "search", placeholder: t("people.search_hint") })}
          ${form.select("group", t("group"), [["", t("all")], ...groupOptions()])}
        </div>
        <ul>
          ${page?.people.map((person) => this.row(person))}
        </ul>
        ${page ? this.pager(page) : nothing}
      </section>`;
  }
}
