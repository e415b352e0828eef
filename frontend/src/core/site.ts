// The one site that all components show, and the way to its commands.
import { t } from "./text";
import type { Change, Fields, Hass, News, Policy, Status } from "./types";

class Site {
  // The panel shows no view until it has all three.
  hass!: Hass;
  policy!: Policy;
  status!: Status;
  readonly listeners = new Set<(news: News) => void>();

  receive(news: News): void {
    this.policy = news.policy ?? this.policy;
    this.status = news.status ?? this.status;
    for (const listener of [...this.listeners]) listener(news);
  }

  async ask<T>(command: string, fields: Fields = {}, signal?: AbortSignal): Promise<T> {
    const { connection } = this.hass;
    // The connection would queue it, and an unlock must never arrive late.
    if (!connection.connected) throw new Error(t("error.disconnected"));
    // The connection writes the id into the message.
    const message: { type: string; id?: number } = { ...fields, type: `tapgate/${command}` };
    const cancel = () => {
      const request = { type: "unsubscribe_events", subscription: message.id };
      connection.sendMessagePromise(request).catch(() => undefined);
    };
    signal?.addEventListener("abort", cancel);
    try {
      return await connection.sendMessagePromise<T>(message);
    } finally {
      signal?.removeEventListener("abort", cancel);
    }
  }

  run<T>(action: string, fields: Fields = {}, signal?: AbortSignal): Promise<T> {
    return this.ask("run", { action, fields }, signal);
  }

  /** All of the changes, or none. */
  async edit(changes: Change[]): Promise<void> {
    if (changes.length) await this.ask("edit", { changes });
  }

  async freeId(section: "doors" | "people", name: string): Promise<string> {
    return (await this.ask<{ id: string }>("free_id", { section, name })).id;
  }

  doorName(id: string): string {
    return this.policy.doors.find((door) => door.id === id)?.name ?? id;
  }

  reader(id: string | undefined) {
    return this.status.readers.find((reader) => reader.reader === id);
  }
}

export const site = new Site();
