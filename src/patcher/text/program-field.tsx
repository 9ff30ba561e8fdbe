import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { PortRef } from '../../../graph/node.ts';
import { own } from '../../../graph/node-spec.ts';
import type { Workbench } from '../workbench.ts';

interface Props {
  readonly bench: Workbench;
  readonly param: PortRef;
  readonly label: string;
  /** With this, it takes the focus as it appears, and Escape calls it. */
  done?(): void;
}

/** A code editor for a parameter that has a language. What is typed plays at once. */
export function ProgramField({ bench, param, label, done }: Props): JSX.Element {
  const host = useRef<HTMLDivElement>(null);
  const mistake = useSignal<string>();

  useLayoutEffect(() => {
    let [isGone, end] = [false, (): void => undefined];
    bench.editor.attempt(async () => {
      const [{ editProgram }] = await Promise.all([import('./program-session.ts'), bench.typeLoader.load()]);
      const spec = own(bench.patch.node(param.node)?.spec.params ?? {}, param.port);
      const language = spec && 'language' in spec && spec.language;
      if (!language || !host.current || isGone) return;
      const onMistake = (message: string | undefined): void => {
        mistake.value = message;
      };
      const [view, stop] = editProgram(host.current, { bench, param, language, label, onMistake });
      end = stop;
      if (done) view.focus();
    });
    return () => {
      isGone = true;
      end();
    };
  }, [bench, param.node, param.port]);

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Escape' && !event.defaultPrevented) done?.();
  };
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: keys bubble here from the text
    <div class="ink-program" onKeyDown={onKeyDown}>
      <div ref={host} />
      <p class="ink-problem" role="status">
        {mistake}
      </p>
    </div>
  );
}
