import { html, nothing } from "lit";
import { customElement, property, state } from "lit/decorators.js";
import { button, Form } from "../core/form";
import { can, readerOptions } from "../core/options";
import { Part } from "../core/part";
import { site } from "../core/site";
import { named, t } from "../core/text";

const WAIT_SECONDS = 60;
export type Method = "issue" | "enrol";

/** Gives a person the next card that is tapped, and then fires `added`. */
@customElement("tapgate-tap")
export class Tap extends Part {
  @property() person = "";
  /** With both of these, it asks nothing and starts at once. */
  @property() reader?: string;
  @property() method?: Method;
  @state() private offered?: { uid: string; card_type: string };
  @state() private waiting?: AbortController;
  private readonly form = new Form(this, {
    reader: site.status.readers.find((reader) => reader.online)?.reader ?? "",
    method: "issue" as string,
  });

  protected override firstUpdated(): void {
    if (this.method) void this.start();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.waiting?.abort();
  }

  private get chosenReader(): string {
    return this.reader ?? this.form.values.reader;
  }

  private start() {
    const reader = this.chosenReader;
    const method = this.method ?? (can(reader, "classic") ? this.form.values.method : "enrol");
    const fields = { reader, person: this.person, wait: WAIT_SECONDS };
    this.offered = undefined;
    return this.attempt(async () => {
      const { signal } = (this.waiting = new AbortController());
      try {
        if (method === "enrol") {
          this.offered = await site.run("enrol_card", fields, signal);
        } else {
          await site.run("issue_card", fields, signal);
          this.tell("added");
        }
      } finally {
        this.waiting = undefined;
      }
    });
  }

  private accept(card: string) {
    return this.attempt(async () => {
      await site.run("add_card", { person: this.person, card });
      this.offered = undefined;
      this.tell("added");
    });
  }

  private choices() {
    return html`${
      site.status.readers.length > 1
        ? this.form.select("reader", t("reader"), readerOptions())
        : nothing
    }
    ${
      can(this.chosenReader, "classic")
        ? this.form.radios("method", t("tap.method"), [
            ["issue", t("tap.issue"), t("tap.issue_hint")],
            ["enrol", t("tap.enrol"), t("tap.enrol_hint")],
          ])
        : nothing
    }`;
  }

  protected override render() {
    const reader = site.reader(this.chosenReader);
    const { offered, waiting } = this;
    if (waiting) {
      const name = reader?.name ?? this.chosenReader;
      const key = !reader?.online ? "tap.offline" : reader.present ? "tap.present" : "tap.waiting";
      return html`<div class="tap">
        <span class="ripple"></span>
        <p role="status">${t(key, { reader: name })}</p>
        ${button(t("tap.stop"), () => waiting.abort())}
      </div>`;
    }
    if (offered) {
      return html`<div class="tap">
          <p role="status"><code>${offered.uid}</code> · ${named("type", offered.card_type)}</p>
          <div class="row">
            ${button(t("tap.other"), () => this.start())}
            ${button(t("tap.accept"), () => this.accept(offered.uid), "primary")}
          </div>
        </div>
        ${this.failure}`;
    }
    if (!site.status.readers.length) return html`<p class="muted">${t("reader.none")}</p>`;
    return html`${this.method ? nothing : this.choices()}${this.failure}
      <div>${button(t("tap.start"), () => this.start(), "primary")}</div>`;
  }
}
