import { html, nothing } from "lit";
import { customElement, state } from "lit/decorators.js";
import { repeat } from "lit/directives/repeat.js";
import { filled } from "../core/changes";
import { follow } from "../core/files";
import { button, Form } from "../core/form";
import { personName } from "../core/names";
import { doorOptions, namedOptions } from "../core/options";
import { Part } from "../core/part";
import { site } from "../core/site";
import { namesOf, t } from "../core/text";
import type { LogRecord, News } from "../core/types";
import "../parts/person-picker";
import type { Picked } from "../parts/person-picker";
import { recordRow } from "../parts/record";
import { chart, type Counts } from "./chart";

const NO_FILTERS = { event_type: "", reason: "", door: "", person: "", since: "", until: "" };
const PAGE = 50;
const MAX_SHOWN = 1000;
const LIVE_MS = 500;

interface Page {
  records: LogRecord[];
  next: string | null;
}

@customElement("tapgate-activity")
export class ActivityView extends Part {
  @state() private page?: Page;
  @state() private counts?: Counts;
  private limit = PAGE;
  private due = false;
  private readonly form: Form<typeof NO_FILTERS> = new Form(this, NO_FILTERS, () =>
    this.refresh(PAGE),
  );

  protected override firstUpdated(): void {
    void this.refresh(PAGE);
  }

  /** A busy site's records come faster than they can be counted, so they wait for each other. */
  protected override heard(news: News): void {
    if (this.due || !(news.logged || news.policy)) return;
    this.due = true;
    setTimeout(() => {
      this.due = false;
      if (this.isConnected) void this.refresh(this.limit);
    }, LIVE_MS);
  }

  private refresh(limit: number) {
    const filters = filled(this.form.values);
    this.limit = limit;
    const both = Promise.all([
      site.run<Page>("get_log", { ...filters, limit }),
      site.ask<Counts>("count_log", { filters }),
    ]);
    return this.load(both, (answers) => ([this.page, this.counts] = answers));
  }

  private export(format: string) {
    const query = new URLSearchParams({ ...filled(this.form.values), format });
    const request = { type: "auth/sign_path", path: `/api/tapgate/log?${query}` };
    return this.attempt(async () => {
      follow((await site.hass.connection.sendMessagePromise<{ path: string }>(request)).path);
    });
  }

  private filters() {
    const { form } = this;
    const all = ["", t("all")] as const;
    const { person } = form.values;
    return html`<div class="columns pairs">
        ${form.select("event_type", t("activity.event"), [all, ...namedOptions("event", namesOf("event"))])}
        ${form.select("door", t("door"), [all, ...doorOptions()])}
      </div>
      <details>
        <summary>${t("activity.more_filters")}${person ? ` · ${personName(person)}` : ""}</summary>
        <div class="stack">
          <div class="columns">
            ${form.select("reason", t("activity.reason"), [all, ...namedOptions("reason", namesOf("reason"))])}
            ${form.text("since", t("first_day"), { type: "date" })}
            ${form.text("until", t("last_day"), { type: "date" })}
          </div>
          <tapgate-person-picker
            @pick=${(event: Picked) => form.set({ person: event.detail.id })}
          ></tapgate-person-picker>
        </div>
      </details>
      ${
        Object.values(form.values).some(Boolean)
          ? html`<div>${button(t("activity.clear"), () => form.set(NO_FILTERS))}</div>`
          : nothing
      }`;
  }

  private ending({ records, next }: Page) {
    if (!next) return records.length ? nothing : html`<p class="empty">${t("activity.empty")}</p>`;
    return this.limit < MAX_SHOWN
      ? button(t("show_more"), () => this.refresh(Math.min(this.limit * 2, MAX_SHOWN)))
      : html`<p class="empty">${t("activity.narrow", { count: MAX_SHOWN })}</p>`;
  }

  protected override render() {
    const { page, counts } = this;
    return html`<div class="row">
        <h2 class="grow">${t("tab.activity")}</h2>
        ${["CSV", "JSON"].map((form) => button(t("activity.export", { form }), () => this.export(form)))}
      </div>
      ${counts ? chart(counts) : nothing}
      <section class="card stack">
        ${this.filters()}${this.failure}
        <ul aria-label=${t("tab.activity")}>
          ${repeat(
            page?.records ?? [],
            (record) => record.seq,
            (record) => recordRow(this, record),
          )}
        </ul>
        ${page ? this.ending(page) : nothing}
      </section>`;
  }
}
