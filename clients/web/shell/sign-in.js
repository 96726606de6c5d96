// Asks for a token.
import { setToken } from "../api/http.js";
import { checkToken } from "../api/jobs.js";
import { labelled, messageOf } from "../ui/controls.js";
import { h } from "../ui/dom.js";

/**
 * @param {boolean} refused whether the daemon has just turned down a stored token
 * @param {() => void} signedIn
 */
export function signInForm(refused, signedIn) {
  const token = h("input", { type: "password", autocomplete: "current-password", required: true });
  const lasting = h("input", { type: "checkbox" });
  const fault = h("p", { class: "fault", role: "alert" });
  if (refused) fault.textContent = "Your token is no longer accepted.";

  async function signIn() {
    const value = token.value.trim();
    if (!/^[!-~]+$/.test(value))
      throw new Error("A token is one word of ASCII, without your name.");
    await checkToken(value);
    setToken(value, lasting.checked);
    signedIn();
  }

  const form = h(
    "form",
    "card sign-in",
    h("h1", {}, "Sign in"),
    h("p", "muted", "Each user of this daemon has a token. Ask whoever runs it for yours."),
    h("div", {}, labelled("Token", token), fault),
    h("label", "check", lasting, "Stay signed in on this computer"),
    h("button", "primary", "Sign in"),
  );
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    signIn().catch((error) => {
      fault.textContent = messageOf(error);
      token.ariaInvalid = "true";
      token.select();
    });
  });
  return form;
}
