import type { JSX } from 'preact';
import { useId, useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { isComposing } from '../../editor/index.ts';
import type { Choice, Popup } from '../workbench.ts';
import { search } from './search.ts';

/** Enough for every node type and the library. A patch may have thousands of ports, and typing narrows those down. */
const MOST_SHOWN = 250;

interface Props {
  readonly popup: Extract<Popup, { kind: 'picker' }>;
  onError(error: unknown): void;
  close(choice?: Choice): void;
}

/** A list to choose from, with a search field if the popup has a query. */
export function Picker({ popup, close, onError }: Props): JSX.Element {
  const id = useId();
  const [query, setQuery] = useState(popup.query ?? '');
  const [fetched, setFetched] = useState<readonly Choice[]>();
  const choices = fetched ?? popup.choices;
  const shown = useMemo(() => search(choices, query).slice(0, MOST_SHOWN), [choices, query]);
  const [active, setActive] = useState(
    Math.max(
      shown.findIndex(({ current }) => current),
      0,
    ),
  );
  const field = useRef<HTMLInputElement>(null);
  const list = useRef<HTMLDivElement>(null);
  const searches = popup.query !== undefined;

  useLayoutEffect(() => {
    popup.allChoices?.then(setFetched, (error) => {
      setFetched(popup.choices);
      onError(error);
    });
  }, [popup]);

  // A quick typist's Enter waits for the rest of the list, unless the word is already the name of a choice.
  const [isEntered, setEntered] = useState(false);
  const chosen = shown[active];
  const isSettled =
    !popup.allChoices || fetched || active > 0 || chosen?.label.toLowerCase() === query.trim().toLowerCase();
  const enter = (): void => {
    setEntered(!isSettled);
    if (isSettled && chosen) close(chosen);
  };
  useLayoutEffect(() => (isEntered ? enter() : undefined), [fetched]);

  const [heard, setHeard] = useState<Choice>();
  const togglePreview = (choice: Choice): void => setHeard(choice === heard ? undefined : choice);
  useLayoutEffect(() => {
    const playing = new AbortController();
    heard
      ?.preview?.(playing.signal)
      .catch(onError)
      .then(() => playing.signal.aborted || setHeard(undefined));
    return () => playing.abort();
  }, [heard]);

  useLayoutEffect(() => (field.current ?? list.current)?.focus({ preventScroll: true }), []);
  useLayoutEffect(
    () => list.current?.querySelector('[aria-selected=true]')?.scrollIntoView({ block: 'nearest' }),
    [active, query],
  );

  const onKeyDown = (event: KeyboardEvent): void => {
    if (isComposing(event)) return;
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: 8, PageUp: -8 }[event.key];
    if (step) setActive(Math.min(Math.max(active + step, 0), shown.length - 1));
    else if (event.key === 'Enter' || (event.key === ' ' && !searches)) enter();
    else if (
      event.key === 'ArrowRight' &&
      shown[active]?.preview &&
      field.current?.selectionStart === query.length
    )
      togglePreview(shown[active]);
    else if (event.key === 'Escape' || event.key === 'Tab') close();
    else return;
    event.preventDefault();
  };
  const activeId = shown[active] && `${id}-${active}`;

  return (
    <>
      {searches && (
        <input
          ref={field}
          role="combobox"
          aria-label={popup.label}
          aria-controls={id}
          aria-expanded="true"
          aria-activedescendant={activeId}
          placeholder={`${popup.label}…`}
          autocomplete="off"
          spellcheck={false}
          value={query}
          onKeyDown={onKeyDown}
          onInput={(event) => {
            setQuery(event.currentTarget.value);
            setActive(0);
          }}
        />
      )}
      {shown.length === 0 && <p role="status">Nothing matches “{query}”.</p>}
      <div
        ref={list}
        id={id}
        role="listbox"
        aria-label={popup.label}
        aria-activedescendant={searches ? undefined : activeId}
        tabIndex={0}
        hidden={shown.length === 0}
        onKeyDown={onKeyDown}
      >
        {shown.map((choice, index) => (
          // biome-ignore lint/a11y/useKeyWithClickEvents: the list and the field take the keys
          <div
            key={index}
            id={`${id}-${index}`}
            role="option"
            tabIndex={-1}
            aria-selected={index === active}
            aria-description={choice.preview && 'The right arrow plays it.'}
            data-current={choice.current}
            onPointerMove={() => setActive(index)}
            onClick={() => close(choice)}
          >
            {choice.color && <i style={{ background: choice.color }} />}
            <b>{choice.label}</b>
            {choice.group && <em>{choice.group}</em>}
            {choice.detail && <small>{choice.detail.replaceAll('`', '')}</small>}
            {choice.preview && (
              // An option may hold no button, so the keyboard and screen readers have the right arrow.
              <span
                class="ink-preview"
                title="Hear it (→)"
                aria-hidden="true"
                data-playing={choice === heard}
                onMouseDown={(event) => event.preventDefault()}
                onClick={(event) => {
                  event.stopPropagation();
                  togglePreview(choice);
                }}
              />
            )}
          </div>
        ))}
      </div>
    </>
  );
}
