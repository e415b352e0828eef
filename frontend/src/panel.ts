import { html, LitElement, nothing, unsafeCSS, type PropertyValues } from "lit";
import { customElement, property, state } from "lit/decorators.js";
import { keyed } from "lit/directives/keyed.js";
import "./activity/activity-view";
import "./card/card-view";
import { followLink } from "./core/navigation";
import { site } from "./core/site";
import { explain, speakLike, t } from "./core/text";
import type { Hass, News } from "./core/types";
import "./doors/doors-view";
import "./keys/keys-view";
import "./parts/problems";
import "./people/people-view";
import "./rules/rules-view";
import controls from "./styles/controls.css";
import layout from "./styles/layout.css";
import views from "./styles/views.css";

const VIEWS = {
  doors: html`<tapgate-doors></tapgate-doors>`,
  people: html`<tapgate-people></tapgate-people>`,
  rules: html`<tapgate-rules></tapgate-rules>`,
  activity: html`<tapgate-activity></tapgate-activity>`,
  card: html`<tapgate-card></tapgate-card>`,
  keys: html`<tapgate-keys></tapgate-keys>`,
};
const TABS = Object.keys(VIEWS) as (keyof typeof VIEWS)[];
const RETRY_MS = 2000;

@customElement("tapgate-panel")
export class Panel extends LitElement {
  static override styles = [layout, controls, views].map(unsafeCSS);

  @property({ attribute: false }) hass!: Hass;
  @property({ attribute: false }) route?: { path: string };
  @property({ type: Boolean }) narrow = false;
  @state() private language = "";
  @state() private ready = false;
  @state() private error = "";
  private unsubscribe?: () => Promise<void>;
  private turn = 0;

  override connectedCallback(): void {
    super.connectedCallback();
    if (this.hasUpdated) this.start();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.turn++;
    this.hass.connection.removeEventListener("ready", this.reconnected);
    this.unsubscribe?.().catch(() => undefined);
    this.unsubscribe = undefined;
    for (const dialog of this.renderRoot.querySelectorAll("dialog")) dialog.close();
  }

  protected override firstUpdated(): void {
    this.start();
  }

  private start(): void {
    this.hass.connection.addEventListener("ready", this.reconnected);
    void this.subscribe(++this.turn);
  }

  private readonly reconnected = () => {
    // Its id now belongs to another subscription.
    this.unsubscribe = undefined;
    void this.subscribe(++this.turn);
  };

  /** After a restart, Home Assistant answers before it has loaded Tapgate, so this tries again. */
  private async subscribe(turn: number): Promise<void> {
    if (turn !== this.turn) return;
    const receive = (news: News) => {
      site.receive(news);
      this.ready = true;
    };
    try {
      const stop = await this.hass.connection.subscribeMessage(
        receive,
        { type: "tapgate/subscribe" },
        { resubscribe: false },
      );
      if (turn !== this.turn) return await stop();
      this.unsubscribe = stop;
      this.error = "";
    } catch (error) {
      this.error = t("error.not_running", { cause: explain(error) });
      setTimeout(() => this.subscribe(turn), RETRY_MS);
    }
  }

  protected override willUpdate(changed: PropertyValues<this>): void {
    if (!changed.has("hass")) return;
    const before = changed.get("hass");
    const hass = (site.hass = this.hass);
    this.style.colorScheme = hass.themes.darkMode ? "dark" : "light";
    if (before?.language !== hass.language || before.locale !== hass.locale) {
      const show = () => (this.language = hass.language);
      speakLike(hass).then(show, show);
    }
    const doors = this.ready ? Object.values(site.policy.written.doors ?? {}) : [];
    const locks = doors.map((door) => door?.lock?.entity ?? "");
    const moved = locks.some((lock) => before?.states[lock] !== hass.states[lock]);
    if (moved || before?.connected !== hass.connected) site.receive({});
  }

  private toggleMenu(): void {
    this.dispatchEvent(new Event("hass-toggle-menu", { bubbles: true, composed: true }));
  }

  protected override render() {
    if (!this.language) return nothing;
    const shown = TABS.find((tab) => this.route?.path === `/${tab}`) ?? "doors";
    const view = html`<tapgate-problems></tapgate-problems>${VIEWS[shown]}`;
    return html`<header>
        ${
          this.narrow || this.hass.dockedSidebar === "always_hidden"
            ? html`<button class="menu" aria-label=${t("menu")} @click=${this.toggleMenu}>
                <svg viewBox="0 0 24 24"><path d="M3 7h18M3 12h18M3 17h18" /></svg>
              </button>`
            : nothing
        }
        <h1>Tapgate</h1>
        <nav aria-label="Tapgate">
          ${TABS.map(
            (tab) =>
              html`<a
                href="/tapgate/${tab}"
                aria-current=${tab === shown ? "page" : "false"}
                @click=${followLink}
                >${t(`tab.${tab}`)}</a
              >`,
          )}
        </nav>
      </header>
      <main class="stack">
        ${this.error ? html`<p class="alert error" role="alert">${this.error}</p>` : nothing}
        ${this.ready ? keyed(this.language, view) : nothing}
      </main>`;
  }
}
