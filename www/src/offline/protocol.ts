// What the page and the service worker tell each other.

/** The worker has stored the release in this folder, and now serves the page. */
export interface Announcement {
  folder: string;
}

/** A tab holds this lock while it is open, which keeps its release stored. */
export function lockName(site: string, folder: string): string {
  return `schwa ${site}${folder}`;
}
