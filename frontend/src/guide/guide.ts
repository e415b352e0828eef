import { html, nothing } from "lit";
import { customElement, state } from "lit/decorators.js";
import { withRule } from "../core/changes";
import { button, Form } from "../core/form";
import { followLink } from "../core/navigation";
import { can, chosenLock, lockOptions, readerOptions } from "../core/options";
import { Part } from "../core/part";
import { site } from "../core/site";
import { t } from "../core/text";
import type { LogRecord, News } from "../core/types";
import { recordRow } from "../parts/record";
import "../parts/tap";

const STEPS = ["door", "person", "card", "try"] as const;

/** From a reader to a card that opens a lock. Fires `done`. */
@customElement("tapgate-guide")
export class Guide extends Part {
  @state() private step: (typeof STEPS)[number] = "door";
  @state() private tried?: LogRecord;
  private door = "";
  private person = "";
  private readonly form = new Form(this, {
    door: t("guide.door_name"),
    reader: "",
    lock: "",
    require: "issued",
    name: "",
  });

  protected override willUpdate(): void {
    this.form.values.reader ||= site.status.readers[0]?.reader ?? "";
  }

  protected override heard(news: News): void {
    if (this.step !== "try" || !news.logged?.includes(this.door)) return;
    const page = site.run<{ records: LogRecord[] }>("get_log", { door: this.door, limit: 5 });
    void this.load(page, ({ records }) => (this.tried = records.find((record) => record.uid)));
  }

  private get require(): string {
    return can(this.form.values.reader, "classic") ? this.form.values.require : "uid";
  }

  /** Nothing is stored before this, so a guide that is left halfway starts afresh. */
  private async create(): Promise<void> {
    const { door, reader, lock, name } = this.form.values;
    const groups = [t("guide.group")];
    this.door = await site.freeId("doors", door);
    this.person = await site.freeId("people", name);
    const settings = { name: door.trim(), reader, lock: chosenLock(lock), require: this.require };
    await site.edit([
      { path: ["doors", this.door], value: settings },
      { path: ["people", this.person], value: { name: name.trim(), groups } },
      withRule({ groups, doors: [this.door] }),
    ]);
    this.step = "card";
  }

  private async settleForUid(): Promise<void> {
    await site.edit([{ path: ["doors", this.door, "require"], was: "issued", value: "uid" }]);
    this.form.set({ require: "uid" });
  }

  private submit(event: Event): void {
    event.preventDefault();
    if (this.step === "door") this.step = "person";
    else if (this.step === "person") void this.attempt(() => this.create());
  }

  protected override updated(changed: Map<string, unknown>): void {
    if (changed.get("step")) (this.querySelector("input") ?? this.querySelector("h3"))?.focus();
  }

  private doorStep() {
    const { form } = this;
    if (!site.status.readers.length) {
      return html`<p>${t("reader.none")}</p>
        <a href="/config/integrations/integration/tapgate" @click=${followLink}
          >${t("reader.add")}</a
        >`;
    }
    const locks = lockOptions();
    return html`${form.text("door", t("guide.door_label"), { required: true })}
      ${form.select("reader", t("reader"), readerOptions())}
      ${form.select("lock", t("door.lock"), [["", t("choose")], ...locks], {
        required: true,
        hint: t(locks.length ? "guide.lock_hint" : "guide.no_locks"),
      })}
      ${
        can(form.values.reader, "classic")
          ? form.radios("require", t("door.require"), [
              ["issued", t("require.issued"), t("tap.issue_hint")],
              ["uid", t("require.uid"), t("tap.enrol_hint")],
            ])
          : nothing
      }
      <div class="row end">
        ${button(t("guide.skip"), () => this.tell("done"), "plain")}
        <button class="primary">${t("next")}</button>
      </div>`;
  }

  private personStep() {
    const hint = t("guide.person_hint", { group: t("guide.group") });
    return html`${this.form.text("name", t("name"), { required: true, hint })}
      <div class="row end">
        ${button(t("back"), () => (this.step = "door"), "plain")}
        <button class="primary" aria-busy=${this.busy}>${t("next")}</button>
      </div>`;
  }

  private cardStep() {
    const issued = this.require === "issued";
    const tap = html`<tapgate-tap
      .person=${this.person}
      .reader=${this.form.values.reader}
      .method=${issued ? "issue" : "enrol"}
      @added=${() => (this.step = "try")}
    ></tapgate-tap>`;
    // While the door is changed it is gone, so that its wait has ended before the next begins.
    return html`${this.busy ? nothing : tap}
      <div class="row end">
        ${
          issued
            ? button(t("guide.use_uid"), () => this.attempt(() => this.settleForUid()), "plain")
            : nothing
        }
        ${button(t("guide.later"), () => this.tell("done"), "plain")}
      </div>`;
  }

  private tryStep() {
    const works = this.tried?.event_type === "access_granted";
    return html`<p role="status">${t(works ? "guide.works" : "guide.try_hint")}</p>
      ${
        this.tried
          ? html`<ul>
              ${recordRow(this, this.tried)}
            </ul>`
          : nothing
      }
      <div class="row end">${button(t("guide.finish"), () => this.tell("done"), "primary")}</div>`;
  }

  protected override render() {
    return html`<form class="card stack guide" @submit=${this.submit}>
      <h2>${t("guide.title")}</h2>
      <ol class="steps">
        ${STEPS.map(
          (step) =>
            html`<li aria-current=${step === this.step ? "step" : "false"}>
              ${t(`step.${step}`)}
            </li>`,
        )}
      </ol>
      <h3 tabindex="-1">${t(`guide.${this.step}`)}</h3>
      ${this[`${this.step}Step`]()}${this.failure}
    </form>`;
  }
}
