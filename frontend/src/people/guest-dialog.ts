import { html } from "lit";
import { customElement } from "lit/decorators.js";
import { filled, numberOr, withRule } from "../core/changes";
import { Dialog } from "../core/dialog";
import { Form } from "../core/form";
import { doorOptions } from "../core/options";
import { site } from "../core/site";
import { dayAfter, t, today } from "../core/text";
import { TapDialog } from "./tap-dialog";

/** A person, their last day and their rule in one form. */
@customElement("tapgate-guest-dialog")
export class GuestDialog extends Dialog {
  private readonly form = new Form(this, {
    name: "",
    doors: site.policy.doors.length === 1 ? site.policy.doors.map((door) => door.id) : [],
    until: dayAfter(today()),
    uses: "",
  });

  protected get heading() {
    return t("guest.title");
  }

  protected override get saveLabel() {
    return t("guest.save");
  }

  protected body() {
    const { form } = this;
    return html`${form.text("name", t("name"), { required: true })}
      ${form.checks("doors", t("tab.doors"), doorOptions())}
      <div class="columns">
        ${form.text("until", t("field.valid_until"), { type: "date", required: true })}
        ${form.text("uses", t("field.max_uses"), { type: "number", placeholder: t("guest.no_limit") })}
      </div>`;
  }

  protected override async save() {
    const { name, doors, until, uses } = this.form.values;
    if (!doors.length) throw new Error(t("error.no_door"));
    if (until < today()) throw new Error(t("guest.in_the_past"));
    const person = await site.freeId("people", name);
    const value = filled({ name: name.trim(), valid_until: until, max_uses: numberOr(uses) });
    await site.edit([{ path: ["people", person], value }, withRule({ people: [person], doors })]);
    this.thenShow(new TapDialog(), { person });
    this.finish();
  }
}
