import { html } from "lit";
import { customElement } from "lit/decorators.js";
import { button, Form } from "../core/form";
import { Part } from "../core/part";
import { site } from "../core/site";
import { t } from "../core/text";
import { confirm } from "../parts/confirm";

@customElement("tapgate-named-keys")
export class NamedKeys extends Part {
  private readonly form = new Form(this, { name: "", key: "" });

  private add(event: Event): void {
    event.preventDefault();
    void this.attempt(async () => {
      await site.ask("add_key", this.form.values);
      this.form.set(this.form.initial);
    });
  }

  private row(name: string) {
    const drop = () =>
      confirm(this, t("remove"), t("keys.remove_question", { name }), () =>
        site.ask("remove_key", { name }),
      );
    return html`<li class="row">
      <span class="grow">${name}</span>${button(t("remove"), drop, "plain", name)}
    </li>`;
  }

  protected override render() {
    return html`<form class="card stack" @submit=${this.add}>
      <div>
        <h3>${t("keys.named")}</h3>
        <small>${t("keys.named_hint")}</small>
      </div>
      <ul>
        ${site.policy.keys.map((name) => this.row(name))}
      </ul>
      <div class="columns pairs">
        ${this.form.text("name", t("name"), { required: true })}
        ${this.form.text("key", t("keys.secret"), { type: "password", required: true })}
      </div>
      ${this.failure}
      <div><button>${t("keys.add")}</button></div>
    </form>`;
  }
}
