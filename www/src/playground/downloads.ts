// The files of this release, which lie beside the page's scripts.

export async function download(name: string): Promise<Response> {
  const response = await fetch(new URL(name, import.meta.url));
  if (!response.ok) throw new Error(`${name} gave status ${response.status}`);
  return response;
}

/** Gives a function that fetches a file when first called, and again only if that failed. */
export function onDemand<T>(name: string, read: (response: Response) => Promise<T>): () => Promise<T> {
  let loading: Promise<T> | undefined;
  return () =>
    (loading ??= download(name)
      .then(read)
      .catch((cause) => {
        loading = undefined;
        throw new Error(`${name} could not be loaded; check the connection, or reload the page`, { cause });
      }));
}
