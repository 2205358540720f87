// Talking to the server.

/** The server has refused, and says why. */
export class Refusal extends Error {
  /**
   * @param {string} message
   * @param {boolean} isOutdated whether it was asked about a plan that has changed since
   */
  constructor(message, isOutdated) {
    super(message);
    this.isOutdated = isOutdated;
  }
}

/** The server has ended, or another has taken its port. */
export class Unreachable extends Error {}

/**
 * @param {string} address
 * @param {RequestInit} request
 */
async function send(address, request) {
  const response = await fetch(address, request).catch(() => null);
  if (response === null || response.status === 403) throw new Unreachable("The board has ended, so nothing was done.");
  if (!response.ok) throw new Refusal((await response.json()).error, response.status === 409);
  return response;
}

/**
 * @param {string} name
 * @param {object} body
 */
const post = (name, body) => send(`api/${name}`, { method: "POST", body: JSON.stringify(body) });

/**
 * @param {string} name of a function in `questions.py` or `actions.py`
 * @param {object} [body]
 */
export const ask = async (name, body = {}) => (await post(name, body)).json();

/**
 * @param {string} name
 * @param {object} body
 */
export async function download(name, body) {
  const response = await post(name, body);
  const link = document.createElement("a");
  link.download = decodeURIComponent(response.headers.get("Content-Disposition")?.split("''")[1] ?? "plan");
  link.href = URL.createObjectURL(await response.blob());
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/**
 * @param {File[]} files
 * @returns {Promise<string>} the name of their batch
 */
export async function upload(files) {
  const batch = crypto.randomUUID();
  for (const file of files) {
    await send(`uploads/${batch}?name=${encodeURIComponent(file.name)}`, { method: "PUT", body: file });
  }
  return batch;
}
