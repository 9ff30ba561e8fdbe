import type { NodeType } from '../../audio/define-node.ts';
import { messageOf } from '../../common/errors.ts';
import type { Knob } from './knobs.ts';
import type { Watcher } from './load-patch.ts';
import style from './patch-element.css?inline';
import type { LoadOptions, PatchElement, PatchPlayer } from './types.ts';

const TAG = 'ink-patch';
const ALLOWANCES = ['microphone', 'remote-media'] as const;

function make<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  attributes: Readonly<Record<string, string>>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Name] {
  const element = document.createElement(name);
  for (const [attribute, value] of Object.entries(attributes)) element.setAttribute(attribute, value);
  element.append(...children);
  return element;
}

/** The class stands in a function because Node has no HTMLElement to extend. */
export function definePatchElement(): void {
  if (customElements.get(TAG)) return;
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(style);

  class InkPatch extends HTMLElement implements PatchElement {
    static observedAttributes = ['src', 'alt'];
    declare nodes: readonly NodeType[] | undefined;
    player: PatchPlayer | undefined;

    // As an image, a patch from elsewhere can run nothing and fetch nothing.
    readonly #image = make('img', { part: 'picture' });
    readonly #slot = make('slot', {});
    readonly #button = make('button', { part: 'button', type: 'button' }, 'Play');
    readonly #knobs = make('div', { part: 'knobs' });
    readonly #problem = make('p', { part: 'problem', role: 'alert' });
    /** The file of the present `src` or child. What arrives for an earlier one is dropped. */
    #file: Promise<Blob> | undefined;
    #loading: Promise<PatchPlayer> | undefined;
    #wantsSound = false;

    constructor() {
      super();
      const shadow = this.attachShadow({ mode: 'open' });
      shadow.adoptedStyleSheets = [sheet];
      shadow.append(
        this.#image,
        this.#slot,
        make('div', { part: 'controls' }, this.#button, this.#knobs),
        this.#problem,
      );
      this.#slot.addEventListener('slotchange', () => this.src || this.#reset());
      // A failure is shown, and sent as an event.
      this.#button.onclick = () =>
        this.#button.hasAttribute('data-playing') ? this.stop() : this.play().catch(() => undefined);
    }

    get src(): string {
      return this.getAttribute('src') ?? '';
    }

    set src(address: string) {
      this.setAttribute('src', address);
    }

    connectedCallback(): void {
      if (!this.#file) this.#reset();
    }

    disconnectedCallback(): void {
      this.#reset();
    }

    attributeChangedCallback(name: string, before: string | null, after: string | null): void {
      if (name === 'alt') this.#image.alt = after ?? '';
      else if (before !== after) this.#reset();
    }

    async play(): Promise<void> {
      const file = this.#file;
      this.#setWantsSound(true);
      try {
        if (!file) throw new Error('There is no patch: set src, or put an <svg> element inside.');
        this.#loading ??= this.#load(file);
        const player = await this.#loading;
        if (file !== this.#file || !this.#wantsSound) return;
        // Before any click the browser may hold the sound back, and the button must then offer to start it.
        if (navigator.userActivation?.hasBeenActive === false) this.#followContext();
        await player.play();
      } catch (error) {
        if (file !== this.#file) return;
        if (!this.player) this.#loading = undefined;
        this.#fail(error);
        throw error;
      }
    }

    stop(): void {
      this.#setWantsSound(false);
      this.player?.stop();
    }

    /** A page may work the `player` itself, and the controls and events follow that too. */
    readonly #watcher: Watcher = {
      played: () => this.#announce('play'),
      stopped: () => this.#announce('stop'),
      changed: (node, param, value) => {
        for (const input of this.#knobs.querySelectorAll('input')) {
          if (input.name === node && param === 'value') input.value = String(value);
        }
      },
      disposed: () => {
        this.player = this.#loading = undefined;
      },
    };

    #announce(type: 'play' | 'stop'): void {
      this.#setWantsSound(type === 'play');
      this.dispatchEvent(new Event(type));
    }

    #setWantsSound(wanted: boolean): void {
      this.#wantsSound = wanted;
      this.#showPlaying(wanted);
      if (wanted) this.#problem.textContent = '';
    }

    #showPlaying(isPlaying: boolean): void {
      this.#button.textContent = isPlaying ? 'Stop' : 'Play';
      this.#button.toggleAttribute('data-playing', isPlaying);
    }

    #followContext(): void {
      if (this.player) this.#showPlaying(this.#wantsSound && this.player.context.state === 'running');
    }

    #reset(): void {
      this.stop();
      this.player?.dispose();
      this.player = this.#loading = undefined;
      this.#knobs.replaceChildren();
      this.#problem.textContent = '';
      this.#image.hidden = !this.src;
      this.#slot.hidden = !this.#image.hidden;
      this.#image.alt = this.getAttribute('alt') ?? 'An audio patch';
      if (this.src) this.#image.src = this.src;
      const file = this.isConnected ? this.#read() : undefined;
      this.#file = file;
      if (file) this.#showKnobs(file).catch((error) => file === this.#file && this.#fail(error));
    }

    #read(): Promise<Blob> | undefined {
      const { src } = this;
      if (src) {
        return fetch(src).then((response) => {
          if (!response.ok)
            throw new Error(`${src} cannot be loaded: the server answered ${response.status}.`);
          return response.blob();
        });
      }
      const svg = this.querySelector('svg');
      return svg ? Promise.resolve(new Blob([new XMLSerializer().serializeToString(svg)])) : undefined;
    }

    async #showKnobs(file: Promise<Blob>): Promise<void> {
      const [{ readKnobs }, content] = await Promise.all([import('./knobs.ts'), file]);
      const knobs = await readKnobs(content);
      if (file === this.#file) this.#knobs.replaceChildren(...knobs.map((knob) => this.#slider(knob)));
    }

    #slider({ id, label, value }: Knob): HTMLElement {
      const range = { type: 'range', min: '0', max: '1', step: 'any' };
      const input = make('input', { ...range, name: id, value: String(value) });
      input.oninput = () => this.player?.set(id, 'value', input.valueAsNumber);
      return make('label', { part: 'knob' }, label, input);
    }

    async #load(file: Promise<Blob>): Promise<PatchPlayer> {
      const allowed = this.getAttribute('allow')?.split(/[\s,;]+/);
      const options: LoadOptions = {
        nodes: this.nodes,
        baseUrl: new URL(this.src, this.baseURI).href,
        allow: ALLOWANCES.filter((name) => allowed?.includes(name)),
      };
      const [{ loadPatch }, content] = await Promise.all([import('./load-patch.ts'), file]);
      const player = await loadPatch(content, options, this.#watcher);
      if (file !== this.#file) return player;
      this.player = player;
      player.context.addEventListener('statechange', () => this.#followContext());
      for (const { name, value, defaultValue } of this.#knobs.querySelectorAll('input')) {
        if (value !== defaultValue) player.set(name, 'value', Number(value));
      }
      return player;
    }

    #fail(error: unknown): void {
      this.#setWantsSound(false);
      this.#problem.textContent = messageOf(error);
      this.dispatchEvent(new ErrorEvent('error', { error, message: messageOf(error) }));
    }
  }

  customElements.define(TAG, InkPatch);
}
