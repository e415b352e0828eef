import { html, nothing } from "lit";
import { customElement, state } from "lit/decorators.js";
import { Dialog } from "../core/dialog";
import { Form } from "../core/form";
import { groupOptions } from "../core/options";
import { site } from "../core/site";
import { t } from "../core/text";
import type { Person } from "../core/types";
import "./person-picker";
import type { Picked } from "./person-picker";

@customElement("tapgate-give-card")
export class GiveCard extends Dialog {
  uid = "";
  @state() private person?: Person;
  private readonly form = new Form(this, {
    to: site.policy.people ? "known" : "new",
    name: "",
    groups: [] as string[],
  });

  protected get heading() {
    return t("give.heading", { uid: this.uid });
  }

  protected override get saveLabel() {
    return t("give.save");
  }

  protected body() {
    const { form, person } = this;
    const doors = Object.values(site.policy.written.doors ?? {});
    return html`${form.radios("to", t("give.to"), [
      ["known", t("give.known")],
      ["new", t("give.new")],
    ])}
    ${
      form.values.to === "new"
        ? [
            form.text("name", t("name"), { required: true }),
            form.checks("groups", t("groups"), groupOptions()),
          ]
        : html`<tapgate-person-picker
              @pick=${(event: Picked) => (this.person = event.detail)}
            ></tapgate-person-picker>
            <p role="status">${person ? t("give.chosen", { name: person.name }) : nothing}</p>`
    }
    ${
      doors.some((door) => door?.require === "issued" || door?.require === "aes")
        ? html`<small>${t("give.not_issued")}</small>`
        : nothing
    }`;
  }

  protected override async save() {
    const { to, name, groups } = this.form.values;
    if (to === "new") {
      const path = ["people", await site.freeId("people", name)];
      await site.edit([{ path, value: { name: name.trim(), groups, cards: [this.uid] } }]);
    } else if (this.person) {
      await site.run("add_card", { person: this.person.id, card: this.uid });
    } else {
      throw new Error(t("give.choose"));
    }
    this.finish();
  }
}
