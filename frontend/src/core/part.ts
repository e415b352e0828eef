import { html, LitElement, nothing } from "lit";
import { state } from "lit/decorators.js";
import { site } from "./site";
import { explain, hasCode } from "./text";
import type { News } from "./types";

/** A component that follows the site. All share the panel's shadow root, and so its styles. */
export abstract class Part extends LitElement {
  @state() protected busy = false;
  @state() protected error = "";
  private loads = 0;
  private readonly listener = (news: News) => {
    this.heard(news);
    this.requestUpdate();
  };

  protected override createRenderRoot() {
    return this;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    site.listeners.add(this.listener);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    site.listeners.delete(this.listener);
  }

  protected heard(_news: News): void {}

  /** Do what the user asked for, one thing at a time, and show why if it fails. */
  protected async attempt(work: () => Promise<unknown>): Promise<void> {
    if (this.busy) return;
    this.busy = true;
    this.error = "";
    try {
      await work();
    } catch (error) {
      if (!hasCode(error, "cancelled")) this.error = explain(error);
    } finally {
      this.busy = false;
    }
  }

  /** Fetch what is shown. An answer that a later question has overtaken is dropped. */
  protected async load<T>(answer: Promise<T>, use: (answer: T) => void): Promise<void> {
    const turn = ++this.loads;
    try {
      const result = await answer;
      if (turn !== this.loads) return;
      this.error = "";
      use(result);
    } catch (error) {
      if (turn === this.loads) this.error = explain(error);
    }
  }

  protected tell(name: string, detail?: unknown): void {
    this.dispatchEvent(new CustomEvent(name, { detail }));
  }

  protected get failure() {
    return this.error ? html`<p class="alert error" role="alert">${this.error}</p>` : nothing;
  }
}
