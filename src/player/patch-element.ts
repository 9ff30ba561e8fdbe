import type { NodeType } from '../../audio/define-node.ts';
import type { Engine } from '../../audio/engine.ts';
import type { Progress } from '../../audio/node-type.ts';
import { messageOf } from '../../common/errors.ts';
import type { OpenedPatch } from '../../graph/files/open-patch.ts';
import type { Patch } from '../../graph/patch.ts';
import type { Knob } from './knobs.ts';
import type { Watcher } from './load-patch.ts';
import style from './patch-element.css?inline';
import { progressOf, seekIn } from './progress.ts';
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

const ignore = (): undefined => undefined;

interface Opening {
  readonly nodes: readonly NodeType[] | undefined;
  readonly opened: Promise<OpenedPatch<NodeType>>;
  /** Ends the live picture. */
  readonly life: AbortController;
}

function sendSlider({ name, value }: HTMLInputElement, patch: Patch): void {
  const element = patch.node(name)?.element;
  if (element)
    patch.document.transact((transaction) => transaction.set(element, { 'data-param-value': value }));
}

/** Gives the patch what was set before it was read, and from then on shows its values. */
function followSliders(row: HTMLElement, patch: Patch): void {
  const inputs = row.getElementsByTagName('input');
  for (const input of inputs) if (input.value !== input.defaultValue) sendSlider(input, patch);
  patch.subscribe(() => {
    for (const input of inputs) input.value = String(patch.node(input.name)?.params.value);
  });
}

/** The class stands in a function because Node has no HTMLElement to extend. */
export function definePatchElement(): void {
  if (customElements.get(TAG)) return;
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(style);

  class InkPatch extends HTMLElement implements PatchElement {
    static observedAttributes = ['src', 'alt', 'perform'];
    declare nodes: readonly NodeType[] | undefined;
    player: PatchPlayer | undefined;

    // As an image, a patch from elsewhere can run nothing and fetch nothing.
    readonly #image = make('img', { part: 'picture' });
    readonly #slot = make('slot', {});
    readonly #frame = make('div', { class: 'frame' }, this.#image, this.#slot);
    readonly #button = make('button', { part: 'button', type: 'button' }, 'Play');
    readonly #knobs = make('div', { part: 'knobs' });
    readonly #problem = make('p', { part: 'problem', role: 'alert' });
    /** The file of the present `src` or child. What arrives for an earlier one is dropped. */
    #file: Promise<Blob> | undefined;
    #loading: Promise<PatchPlayer> | undefined;
    #opening: Opening | undefined;
    #progress: Progress | undefined;
    #wantsSound = false;
    readonly #sound = {
      engine: undefined as Engine | undefined,
      changes: new EventTarget(),
      // A failure is shown, and sent as an event.
      play: () => this.play().catch(ignore),
    };

    constructor() {
      super();
      const shadow = this.attachShadow({ mode: 'open' });
      shadow.adoptedStyleSheets = [sheet];
      shadow.append(this.#frame, make('div', { part: 'controls' }, this.#button, this.#knobs), this.#problem);
      this.#slot.addEventListener('slotchange', () => this.src || this.#reset());
      this.#frame.onpointerenter = () =>
        this.#file && (this.#opening ?? this.#open(this.#file).catch(ignore));
      this.#button.onclick = () =>
        this.#button.hasAttribute('data-playing') ? this.stop() : this.#sound.play();
    }

    get src(): string {
      return this.getAttribute('src') ?? '';
    }

    set src(address: string) {
      this.setAttribute('src', address);
    }

    get length(): number | undefined {
      return this.#progress?.length;
    }

    get position(): number {
      return this.#progress?.position ?? 0;
    }

    async seek(seconds: number): Promise<void> {
      seekIn(this.#file && progressOf((await this.#open(this.#file)).patch), seconds);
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
      played: (engine) => this.#announce(engine),
      stopped: () => this.#announce(undefined),
      disposed: () => {
        this.player = this.#loading = undefined;
      },
    };

    #announce(engine: Engine | undefined): void {
      this.#setWantsSound(engine !== undefined);
      this.#sound.engine = engine;
      this.#sound.changes.dispatchEvent(new Event('change'));
      this.dispatchEvent(new Event(engine ? 'play' : 'stop'));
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
      this.#opening?.life.abort();
      this.#opening = this.#progress = undefined;
      this.#frame.prepend(this.#image);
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
      const { knobs, hasPanel, isSong } = await readKnobs(content);
      if (file !== this.#file) return;
      this.#knobs.replaceChildren(...(this.#performs ? [] : knobs).map((knob) => this.#slider(knob)));
      if (hasPanel || isSong || this.#performs) await this.#open(file);
    }

    get #performs(): boolean {
      return this.hasAttribute('perform');
    }

    #slider({ id, label, value }: Knob): HTMLElement {
      const range = { type: 'range', min: '0', max: '1', step: 'any' };
      const input = make('input', { ...range, name: id, value: String(value) });
      input.oninput = () => this.#opening?.opened.then(({ patch }) => sendSlider(input, patch), ignore);
      return make('label', { part: 'knob' }, label, input);
    }

    /** Reads the whole patch, once for the picture and the player, and brings the picture to life. */
    #open(file: Promise<Blob>): Promise<OpenedPatch<NodeType>> {
      const { nodes } = this;
      if (this.#opening && this.#opening.nodes === nodes) return this.#opening.opened;
      this.#opening?.life.abort();
      const life = new AbortController();
      const opened = Promise.all([import('./open.ts'), file]).then(async ([{ openWithTypes }, content]) => {
        const result = await openWithTypes(content, nodes);
        if (!life.signal.aborted) followSliders(this.#knobs, result.patch);
        await this.#showProgress(progressOf(result.patch), life.signal);
        return result;
      });
      this.#opening = { nodes, opened, life };
      opened.then(
        (result) =>
          this.#animate(result, life.signal).catch((error) => life.signal.aborted || this.#tell(error)),
        // Whoever asked reports the failure, and the next to ask tries again.
        () => {
          if (!life.signal.aborted) this.#opening = undefined;
        },
      );
      return opened;
    }

    async #showProgress(progress: Progress | undefined, signal: AbortSignal): Promise<void> {
      if (signal.aborted) return;
      this.#progress = progress;
      if (!progress || !Number.isFinite(progress.length)) return;
      const { seekBar } = await import('./seek-bar.ts');
      if (!signal.aborted)
        this.#button.after(seekBar(progress, () => this.dispatchEvent(new Event('ended')), signal));
    }

    async #animate(opened: OpenedPatch<NodeType>, signal: AbortSignal): Promise<void> {
      const { bringToLife } = await import('./live-picture.ts');
      const hideStill = (): void => {
        this.#image.remove();
        this.#slot.hidden = true;
      };
      const still = (!this.src && this.querySelector('svg')) || this.#image;
      await bringToLife(
        opened,
        this.#sound,
        { frame: this.#frame, still, hideStill, performs: this.#performs },
        signal,
      );
    }

    async #load(file: Promise<Blob>): Promise<PatchPlayer> {
      const allowed = this.getAttribute('allow')?.split(/[\s,;]+/);
      const options: LoadOptions = {
        baseUrl: new URL(this.src, this.baseURI).href,
        allow: ALLOWANCES.filter((name) => allowed?.includes(name)),
      };
      const [{ Player }, opened] = await Promise.all([import('./load-patch.ts'), this.#open(file)]);
      const player = new Player(opened, options, this.#watcher);
      if (file !== this.#file) return player;
      this.player = player;
      player.context.addEventListener('statechange', () => this.#followContext());
      return player;
    }

    #fail(error: unknown): void {
      this.#setWantsSound(false);
      this.#tell(error);
    }

    #tell(error: unknown): void {
      this.#problem.textContent = messageOf(error);
      this.dispatchEvent(new ErrorEvent('error', { error, message: messageOf(error) }));
    }
  }

  customElements.define(TAG, InkPatch);
}
