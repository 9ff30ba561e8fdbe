import type { Media } from '../../audio/host.ts';

const PICTURE_WIDTH = 384;

/** The long files that `media` nodes link to: by name once the user has chosen them, or by address. */
export class MediaLinks {
  readonly #files = new Map<string, File>();
  readonly #listeners = new Set<() => void>();
  readonly #baseUrl: string | undefined;
  #allowsRemote = false;

  /** With a `baseUrl`, a bare name is the address of a file beside it. */
  constructor(baseUrl?: string) {
    this.#baseUrl = baseUrl;
  }

  /** Says which file a link means. Returns the link. */
  add(file: File, link = this.#linkFor(file)): string {
    this.#files.set(link, file);
    this.#changed();
    return link;
  }

  /** Whether files may be fetched from other origins. */
  allowRemote(allowed: boolean): void {
    this.#allowsRemote = allowed;
    this.#changed();
  }

  /** Why a link cannot be opened yet, if it cannot. */
  obstacle(link: string): 'missing' | 'remote' | undefined {
    if (this.#files.has(link)) return undefined;
    const url = this.#urlOf(link);
    if (!url) return 'missing';
    const isHome = url.origin === location.origin || url.origin === this.#urlOf('.')?.origin;
    return isHome || this.#allowsRemote ? undefined : 'remote';
  }

  subscribe(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  async open(link: string, signal: AbortSignal, onWait: (reason: string) => void): Promise<Media> {
    for (let obstacle = this.obstacle(link); obstacle; obstacle = this.obstacle(link)) {
      onWait(
        obstacle === 'missing'
          ? `"${link}" is missing. Choose it again.`
          : `${link} is on another site, which has not been allowed.`,
      );
      await this.#nextChange(signal);
    }
    const file = this.#files.get(link);
    const element = Object.assign(document.createElement('video'), {
      // Without this, the sound of a file from another origin reaches Web Audio as silence.
      crossOrigin: 'anonymous',
      playsInline: true,
      src: file ? URL.createObjectURL(file) : String(this.#urlOf(link)),
    });
    signal.addEventListener('abort', () => {
      if (file) URL.revokeObjectURL(element.src);
      element.removeAttribute('src');
      element.load();
    });
    return { element, picture: pictureTaker(element) };
  }

  /** Its name, with a number if another file has that. */
  #linkFor(file: File): string {
    let link = file.name;
    for (let count = 2; ; count++) {
      const known = this.#files.get(link);
      if (!known || (known.size === file.size && known.lastModified === file.lastModified)) return link;
      link = file.name.replace(/(\.[^.]*)?$/, ` (${count})$1`);
    }
  }

  #urlOf(link: string): URL | undefined {
    const url = URL.canParse(link, this.#baseUrl) ? new URL(link, this.#baseUrl) : undefined;
    return url && /^https?:$/.test(url.protocol) ? url : undefined;
  }

  async #nextChange(signal: AbortSignal): Promise<void> {
    await new Promise<void>((resolve) => {
      const wake = (): void => {
        this.#listeners.delete(wake);
        signal.removeEventListener('abort', wake);
        resolve();
      };
      this.#listeners.add(wake);
      signal.addEventListener('abort', wake);
    });
    signal.throwIfAborted();
  }

  #changed(): void {
    for (const listener of [...this.#listeners]) listener();
  }
}

function pictureTaker(video: HTMLVideoElement): () => string | undefined {
  const canvas = document.createElement('canvas');
  let picture: string | undefined;
  let shownFrame: number | undefined;
  return () => {
    const frame = Math.floor(video.currentTime * 25);
    if (frame === shownFrame || video.videoWidth === 0 || video.readyState < video.HAVE_CURRENT_DATA)
      return picture;
    shownFrame = frame;
    canvas.width = PICTURE_WIDTH;
    canvas.height = Math.ceil((PICTURE_WIDTH * video.videoHeight) / video.videoWidth);
    canvas.getContext('2d')?.drawImage(video, 0, 0, canvas.width, canvas.height);
    picture = canvas.toDataURL('image/jpeg', 0.8);
    return picture;
  };
}
