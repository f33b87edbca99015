/** `fetch` for our own server. Each browser has its own words for a request that got no answer, and none of them help. */
export async function fetchOwn(address: string, init?: RequestInit): Promise<Response> {
  try {
    return await fetch(address, init);
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    throw new TypeError("The server does not answer. Check that it is running, and your connection.", { cause: error });
  }
}
