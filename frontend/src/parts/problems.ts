import { html, nothing } from "lit";
import { customElement } from "lit/decorators.js";
import { button } from "../core/form";
import { Part } from "../core/part";
import { site } from "../core/site";
import { fromBackend, t } from "../core/text";
import type { Problem } from "../core/types";
import { confirm } from "./confirm";

// By a problem's code: the action that settles it.
const REMEDIES: Record<string, "trust_clock" | "acknowledge_damage" | "dismiss_notice"> = {
  clock_untrusted: "trust_clock",
  log_damaged: "acknowledge_damage",
  weak_door: "dismiss_notice",
};

@customElement("tapgate-problems")
export class Problems extends Part {
  private problem(problem: Problem) {
    const action = REMEDIES[problem.code];
    const text = fromBackend(problem, "exceptions", "message") || problem.message;
    const door = problem.translation_placeholders?.door;
    const title = fromBackend(problem, "issues", "title") || text;
    const settle = (name: NonNullable<typeof action>) =>
      confirm(this, t(`remedy.${name}`), text, () => site.run(name, door ? { door } : {}));
    const isError = problem.severity === "error";
    return html`<details class="alert ${isError ? "error" : "warning"}" ?open=${isError}>
      <summary>${title}${door ? ` · ${site.doorName(door)}` : ""}</summary>
      <p>${text}</p>
      ${action ? button(t(`remedy.${action}`), () => settle(action)) : nothing}
    </details>`;
  }

  protected override render() {
    const { policy, status } = site;
    if (!site.hass.connected) {
      return html`<p class="alert warning" role="status">${t("problem.stale")}</p>`;
    }
    const off = policy.doors.length > 0 && !status.doors.length;
    return html`
      ${policy.readable ? nothing : html`<p class="alert error">${t("problem.unreadable")}</p>`}
      ${off ? html`<p class="alert error">${t("problem.doors_off")}</p>` : nothing}
      ${status.problems.map((problem) => this.problem(problem))}
    `;
  }
}
