import { html, nothing } from "lit";
import { customElement, property } from "lit/decorators.js";
import { button, Form } from "../core/form";
import { Part } from "../core/part";
import { site } from "../core/site";
import { t } from "../core/text";
import type { Person } from "../core/types";
import { confirm } from "../parts/confirm";
import { TapDialog } from "./tap-dialog";

type CardAction = "mark_card_lost" | "remove_card" | "revoke_card" | "unblock_card" | "add_card";

/** Each change here is stored at once, apart from the form around it. */
@customElement("tapgate-person-cards")
export class PersonCards extends Part {
  @property({ attribute: false }) person!: Person;
  private readonly form = new Form(this, { card: "" });

  private offer(action: CardAction, card: string) {
    const fields = action === "add_card" ? { card, person: this.person.id } : { card };
    const verb = t(`cards.${action}`);
    const question = t(`cards.${action}_question`, { card });
    const ask = () => confirm(this, verb, question, () => site.run(action, fields));
    return button(verb, ask, "plain", card);
  }

  private row(card: string, standing?: "issued" | "revoked" | "blocked" | "lost") {
    const shut = standing === "revoked" || standing === "blocked";
    const tone = standing === "issued" ? "good" : "bad";
    return html`<li class="row">
      <code>${card}</code>
      ${standing ? html`<span class="chip ${tone}">${t(`standing.${standing}`)}</span>` : nothing}
      <span class="grow"></span>
      <span>
        ${this.offer(standing === "lost" ? "add_card" : shut ? "unblock_card" : "mark_card_lost", card)}
        ${standing === "issued" ? this.offer("revoke_card", card) : nothing}
        ${this.offer("remove_card", card)}
      </span>
    </li>`;
  }

  private addTyped() {
    return this.attempt(async () => {
      await site.run("add_card", { person: this.person.id, ...this.form.values });
      this.form.set({ card: "" });
    });
  }

  private onKey(event: KeyboardEvent): void {
    if (event.key !== "Enter") return;
    event.preventDefault();
    void this.addTyped();
  }

  protected override render() {
    const { id, cards, lost_cards, standings } = this.person;
    return html`<fieldset class="stack boxed">
      <legend>${t("field.cards")}</legend>
      <ul>
        ${cards.map((card) => this.row(card, standings[card]))}
        ${lost_cards.map((card) => this.row(card, "lost"))}
      </ul>
      <div class="row bottom">
        <div class="grow" @keydown=${this.onKey}>${this.form.text("card", t("cards.number"))}</div>
        ${
          this.form.values.card
            ? button(t("add"), () => this.addTyped(), "primary")
            : button(t("cards.by_tap"), () => new TapDialog().show(this, { person: id }))
        }
      </div>
      ${this.failure}
    </fieldset>`;
  }
}
