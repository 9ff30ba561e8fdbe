/** Runs in the page: MIDI access with no devices, which a test then plugs in and plays. */
export function fakeMidi() {
  const access = Object.assign(new EventTarget(), { inputs: new Map(), outputs: new Map() });
  const changed = () => access.dispatchEvent(new Event('statechange'));
  navigator.requestMIDIAccess = async () => access;
  Reflect.set(window, Symbol.for('midi'), {
    plug: (name) => access.inputs.set(name, { name, state: 'connected' }) && changed(),
    unplug: (name) => access.inputs.delete(name) && changed(),
    send: (name, ...data) => access.inputs.get(name).onmidimessage({ data: Uint8Array.from(data) }),
  });
}

export const midi = (page, ...call) =>
  page.evaluate(([action, ...rest]) => window[Symbol.for('midi')][action](...rest), call);
