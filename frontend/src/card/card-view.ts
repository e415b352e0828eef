import { html, nothing } from "lit";
import { customElement, state } from "lit/decorators.js";
import { filled } from "../core/changes";
import { button, Form } from "../core/form";
import { can, readerOptions } from "../core/options";
import { Part } from "../core/part";
import { site } from "../core/site";
import { named, t } from "../core/text";
import type { PeoplePage, Person } from "../core/types";
import { confirm } from "../parts/confirm";
import { GiveCard } from "../parts/give-card";
import type { Inspection } from "./inspection";
import { memoryRow } from "./sector-map";

const WAIT_SECONDS = 60;
const MAX_KEYS = 100;

/** Reads only when asked to: trying keys holds the reader, and a door may be waiting for it. */
@customElement("tapgate-card")
export class CardView extends Part {
  @state() private card?: Inspection & { reader: string };
  @state() private holder?: Person;
  @state() private reading?: AbortController;
  private readonly form = new Form(this, {
    reader:
      (site.status.readers.find((each) => each.present) ?? site.status.readers[0])?.reader ?? "",
  });

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.reading?.abort();
  }

  private read() {
    const { reader } = this.form.values;
    const fields = filled({ reader, key: site.policy.keys.slice(0, MAX_KEYS), wait: WAIT_SECONDS });
    return this.attempt(async () => {
      const { signal } = (this.reading = new AbortController());
      try {
        const card = await site.run<Inspection>("inspect_card", fields, signal);
        await this.findHolder(card.uid);
        this.card = { ...card, reader };
      } finally {
        this.reading = undefined;
      }
    });
  }

  private async findHolder(uid: string): Promise<void> {
    const { people } = await site.ask<PeoplePage>("people", { search: uid });
    this.holder = people.find((person) => [...person.cards, ...person.lost_cards].includes(uid));
  }

  private async give(uid: string) {
    if (await new GiveCard().show(this, { uid })) await this.attempt(() => this.findHolder(uid));
  }

  private rekey(action: "issue_card" | "reset_card", reader: string, uid: string) {
    const ask = async () => {
      const question = t(`card.${action}_question`, { card: uid });
      const work = () => site.run(action, { reader, uid });
      if (await confirm(this, t(`card.${action}`), question, work)) await this.read();
    };
    return button(t(`card.${action}`), ask);
  }

  private details(card: Inspection & { reader: string }) {
    const { reader, uid, sectors, pages, note } = card;
    const about = [
      named("type", card.card_type),
      card.uid_decimal,
      this.holder?.name ?? t("card.nobody"),
    ];
    return html`<section class="card stack">
      <div class="row">
        <div class="grow">
          <h3><code>${uid}</code></h3>
          <small>${about.filter(Boolean).join(" · ")}</small>
        </div>
        <div class="row">
          ${this.holder ? nothing : button(t("give.title"), () => this.give(uid))}
          ${
            can(reader, "classic") && !pages
              ? [this.rekey("issue_card", reader, uid), this.rekey("reset_card", reader, uid)]
              : nothing
          }
        </div>
      </div>
      ${note ? html`<p class="alert warning">${note}</p>` : nothing}
      <tapgate-sector-map
        .sectors=${sectors ?? []}
        .target=${{ reader, uid }}
        @written=${this.read}
      ></tapgate-sector-map>
      ${
        pages
          ? html`<ul>
              ${pages.map((each) => memoryRow(each.page, each.kind, each.data))}
            </ul>`
          : nothing
      }
    </section>`;
  }

  protected override render() {
    const reader = site.reader(this.form.values.reader);
    if (!reader) return html`<p class="card empty">${t("reader.none")}</p>`;
    const { reading } = this;
    const hint = reading
      ? reader.present
        ? "card.reading"
        : "tap.waiting"
      : reader.present
        ? "card.present"
        : "card.hint";
    return html`<div class="row"><h2>${t("tab.card")}</h2></div>
      <section class="card stack">
        <div class="row bottom">
          <div class="grow">${this.form.select("reader", t("reader"), readerOptions())}</div>
          ${
            reading
              ? button(t("tap.stop"), () => reading.abort())
              : button(t("card.read"), () => this.read(), "primary")
          }
        </div>
        <small role="status">${t(hint, { reader: reader.name })}</small>
        ${this.failure}
      </section>
      ${this.card ? this.details(this.card) : nothing}`;
  }
}
