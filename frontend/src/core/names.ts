// The names of people and users. Records and rules have only their ids.
import { site } from "./site";
import type { PeoplePage } from "./types";

const AT_ONCE = 200;
const people = new Map<string, string>();
const asked = new Set<string>();
let wanted: string[] = [];
let users: Map<string, string> | undefined;

site.listeners.add((news) => news.policy && asked.clear());

/** The id, until the name has arrived and everything is drawn again. */
export function personName(id: string): string {
  if (!asked.has(id)) {
    asked.add(id);
    if (wanted.push(id) === 1) setTimeout(() => fetchPeople().catch(() => undefined));
  }
  return people.get(id) ?? id;
}

async function fetchPeople(): Promise<void> {
  const all = wanted;
  wanted = [];
  while (all.length) {
    const ids = all.splice(0, AT_ONCE);
    const page = await site.ask<PeoplePage>("people", { ids, limit: AT_ONCE });
    for (const id of ids) people.delete(id);
    for (const person of page.people) people.set(person.id, person.name);
  }
  site.receive({});
}

export function userName(id: string): string | undefined {
  if (!users) {
    users = new Map();
    site.hass.connection
      .sendMessagePromise<{ id: string; name: string }[]>({ type: "config/auth/list" })
      .then((all) => {
        users = new Map(all.map((user) => [user.id, user.name]));
        site.receive({});
      })
      .catch(() => undefined);
  }
  return users.get(id);
}
