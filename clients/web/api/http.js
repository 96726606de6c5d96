// Requests to the daemon. Paths are relative, so the page works behind a proxy's prefix.
import { keep, recall } from "../ui/storage.js";

const RETRY_MS = 1500;
const UNREACHABLE = 0;
/** What a proxy answers for a daemon that is away, and the daemon itself while it stops. */
const AWAY = [UNREACHABLE, 502, 503, 504];

export class ApiError extends Error {
  /**
   * @param {number} status
   * @param {Problem} problem
   */
  constructor(status, problem) {
    super(problem.detail ?? `The server answered with status ${status}.`);
    this.status = status;
    this.problem = problem;
  }
}

export const unreachable = () =>
  new ApiError(UNREACHABLE, { detail: "The daemon cannot be reached." });

/** Tells of `online`, `offline` and `unauthorised`, as each request finds things. */
export const connection = new EventTarget();

let token = recall("sessionStorage", "token") ?? recall("localStorage", "token");

export const hasToken = () => token !== null;

/**
 * @param {string | null} value
 * @param {boolean} [lasting] whether it outlives the tab
 */
export function setToken(value, lasting) {
  token = value;
  keep("sessionStorage", "token", value);
  keep("localStorage", "token", lasting ? value : null);
}

/**
 * Resolves only to a success.
 * @param {string} path
 * @param {RequestInit & {headers?: Record<string, string>}} [options]
 */
export async function request(path, options = {}) {
  const headers = { ...(token && { Authorization: `Bearer ${token}` }), ...options.headers };
  const response = await fetch(path, { ...options, headers }).catch((error) => {
    if (error.name === "AbortError") throw error;
  });
  const status = response?.status ?? UNREACHABLE;
  connection.dispatchEvent(new Event(AWAY.includes(status) ? "offline" : "online"));
  if (status === 401) connection.dispatchEvent(new Event("unauthorised"));
  if (!response) throw unreachable();
  if (!response.ok) throw new ApiError(status, await response.json().catch(() => ({})));
  return response;
}

/**
 * @param {Parameters<typeof request>} parameters
 * @returns {Promise<Json>}
 */
export const requestJson = async (...parameters) => (await request(...parameters)).json();

/**
 * @param {number} milliseconds
 * @param {AbortSignal} signal
 */
export async function pause(milliseconds, signal) {
  await new Promise((resolve) => setTimeout(resolve, milliseconds));
  signal.throwIfAborted();
}

/**
 * Tries again for as long as the daemon is away or busy.
 * @template T
 * @param {() => Promise<T>} action
 * @param {AbortSignal} signal
 * @returns {Promise<T>}
 */
export async function patiently(action, signal) {
  for (;;) {
    try {
      return await action();
    } catch (error) {
      if (!(error instanceof ApiError && [...AWAY, 429].includes(error.status))) throw error;
    }
    await pause(RETRY_MS, signal);
  }
}
