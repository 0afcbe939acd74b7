/** The panel's line to the extension. */

import type { Action, FromView } from "../src/panel/messages";

const api = acquireVsCodeApi();

// The editor restores only a tab that has some state.
api.setState({});

export function send(message: FromView): void {
  api.postMessage(message);
}

/** Says first where the page is, since the message may lead away from it. */
export function leave(message: FromView): void {
  send({ type: "scrolled", top: window.scrollY });
  send(message);
}

export function doing(action: Action): () => void {
  return () => {
    leave({ type: "action", action });
  };
}
