import { html, nothing } from "lit";
import { customElement, state } from "lit/decorators.js";
import { repeat } from "lit/directives/repeat.js";
import { button } from "../core/form";
import { followLink } from "../core/navigation";
import { Part } from "../core/part";
import { site } from "../core/site";
import { t } from "../core/text";
import type { Reader, Status } from "../core/types";
import "../guide/guide";
import { confirm } from "../parts/confirm";
import "./door-card";
import { DoorDialog } from "./door-dialog";

@customElement("tapgate-doors")
export class DoorsView extends Part {
  @state() private guiding = site.policy.readable && !site.policy.doors.length;

  private lockDown() {
    return confirm(this, t("doors.lock_down_all"), t("doors.lock_down_all_question"), () =>
      site.run("set_door_mode", { mode: "lockdown" }),
    );
  }

  private reader(reader: Reader) {
    const state = !reader.online ? "offline" : reader.present ? "present" : "online";
    return html`<li class="record">
      <span class="dot ${reader.online ? "good" : "bad"}"></span>
      <div class="grow">${reader.name}<small>${reader.why_offline ?? reader.model}</small></div>
      <span class="muted">${t(`reader.${state}`)}</span>
    </li>`;
  }

  private gateway({ gateway, online, up_to_date }: Status["gateways"][number]) {
    const state = !online ? "reader.offline" : up_to_date ? "reader.online" : "gateway.updating";
    return html`<li class="record">
      <span class="dot ${online ? "good" : "bad"}"></span>
      <div class="grow">${t("gateway.name", { gateway })}</div>
      <span class="muted">${t(state)}</span>
    </li>`;
  }

  protected override render() {
    if (this.guiding) {
      return html`<tapgate-guide @done=${() => (this.guiding = false)}></tapgate-guide>`;
    }
    const { policy, status } = site;
    return html`<div class="row">
        <h2 class="grow">${t("tab.doors")}</h2>
        ${
          policy.doors.length > 1
            ? button(t("doors.lock_down_all"), () => this.lockDown(), "danger")
            : nothing
        }
        ${button(t("doors.add"), () => new DoorDialog().show(this), "primary")}
      </div>
      <div class="cards">
        ${repeat(
          policy.doors,
          (door) => door.id,
          (door) => html`<tapgate-door-card .door=${door}></tapgate-door-card>`,
        )}
      </div>
      ${status.inside.map((area) => html`<p class="muted">${t("doors.inside", area)}</p>`)}
      <section class="card">
        <div class="row">
          <h3 class="grow">${t("readers")}</h3>
          <a href="/config/integrations/integration/tapgate" @click=${followLink}
            >${t("reader.add")}</a
          >
        </div>
        <ul>
          ${status.gateways.map((gateway) => this.gateway(gateway))}
          ${status.readers.map((reader) => this.reader(reader))}
        </ul>
      </section>`;
  }
}
