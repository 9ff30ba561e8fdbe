import type { ComponentChildren, JSX } from 'preact';
import {
  formatTravel,
  isButton,
  type Motion,
  type PanelShape,
  readPanelShape,
  titleOf,
} from '../../../graph/artwork/panel.ts';
import {
  type AttributeValues,
  childElements,
  createElement,
  localName,
  type SvgElement,
} from '../../../graph/svg/tree.ts';
import type { MenuItem } from '../../editor/index.ts';
import { describePort } from '../panels/describe.ts';
import { TextField } from '../panels/text-field.tsx';
import type { Workbench } from '../workbench.ts';
import { CONTROL_ATTRIBUTES, FOLLOWER_ATTRIBUTES, firstTravel, without } from './link-shape.ts';
import { controlItems, EFFECT_NAMES, followerItems, MOTION_NAMES, playerItems } from './shape-menu.ts';

interface Props {
  readonly bench: Workbench;
  readonly shape: PanelShape;
}

const NUMBERS = /^\s*(?:-?(?:\d+\.?\d*|\.\d+)(?:[\s,]+|$))*$/;

const set = ({ bench, shape }: Props, values: AttributeValues): undefined =>
  void bench.editor.edit((transaction) => transaction.set(shape.element, values));

function Setting({ label, children }: { label: string; children: ComponentChildren }): JSX.Element {
  return (
    <div class="ink-setting">
      <span>{label}</span>
      {children}
    </div>
  );
}

/** An attribute that is a list of numbers. `usual` shows while the file leaves it out. */
function Numbers({
  label,
  name,
  usual,
  ...props
}: Props & { label: string; name: string; usual: string }): JSX.Element {
  const commit = (text: string): string | undefined =>
    NUMBERS.test(text) ? set(props, { [name]: text.trim() || undefined }) : `Type numbers, such as ${usual}.`;
  return (
    <Setting label={label}>
      <TextField label={label} text={props.shape.element.attributes[name] ?? usual} commit={commit} />
    </Setting>
  );
}

function setTitle({ bench, shape: { element } }: Props, text: string): undefined {
  bench.editor.edit((transaction) => {
    for (const child of childElements(element)) if (localName(child) === 'title') transaction.remove(child);
    if (text.trim()) transaction.insertAt(element, 0, createElement('title', {}, [text.trim()]));
  });
}

function ControlSettings(props: Props): JSX.Element | null {
  const { bench, shape } = props;
  const { element, controls } = shape;
  const [control] = controls;
  if (!control) return null;
  const setMotion = (motion: Motion): void =>
    set(props, { 'data-motion': motion, 'data-travel': firstTravel(bench, element, control, motion) });
  return (
    <>
      <p>
        It {control.param ? 'sets' : 'plays'}{' '}
        {controls.map((each) => describePort(bench, each)).join(' and ')}. Try it in Perform.
      </p>
      <Setting label="name">
        <TextField label="name" text={titleOf(element) ?? ''} commit={(text) => setTitle(props, text)} />
      </Setting>
      {control.param && controls.length === 1 && (
        <Setting label="kind">
          <select
            aria-label="kind"
            value={control.motion}
            onChange={(event) => setMotion(event.currentTarget.value as Motion)}
          >
            {Object.entries(MOTION_NAMES).map(([motion, name]) => (
              <option key={motion} value={motion}>
                {name}
              </option>
            ))}
          </select>
        </Setting>
      )}
      {control.note !== undefined && (
        <Setting label="note">
          <TextField
            label="note"
            text={element.attributes['data-note'] ?? 'C4'}
            commit={(text) => set(props, { 'data-note': text.trim() })}
          />
        </Setting>
      )}
      <Numbers
        {...props}
        label="travel"
        name="data-travel"
        usual={isButton(control.motion) ? '0 0' : formatTravel(controls)}
      />
    </>
  );
}

function FollowerSettings(props: Props): JSX.Element | null {
  const { followers } = props.shape;
  if (followers.length === 0) return null;
  return (
    <>
      {followers.map((follower, index) => (
        <p key={index}>
          {EFFECT_NAMES[follower.effect]} follows {describePort(props.bench, follower)}.
        </p>
      ))}
      <Numbers
        {...props}
        label="signal span"
        name="data-span"
        usual={followers.flatMap(({ span }) => span).join(' ')}
      />
      <Numbers
        {...props}
        label="effect range"
        name="data-range"
        usual={followers.flatMap(({ range }) => range).join(' ')}
      />
    </>
  );
}

/** What a selected shape does in the patch, and what it could do. */
export function ShapeDetails({ bench, element }: { bench: Workbench; element: SvgElement }): JSX.Element {
  const { editor } = bench;
  editor.revision.value;
  const props = { bench, shape: readPanelShape(bench.patch, element) };
  const { controls, followers, faults } = props.shape;
  const turns =
    controls.some(({ motion }) => motion === 'turn') ||
    followers.some(({ effect }) => effect === 'turn' || effect === 'scale');
  const tints =
    controls.some(({ motion }) => isButton(motion)) || followers.some(({ effect }) => effect === 'color');

  const offer = (label: string, items: MenuItem[]): MenuItem => ({
    label: `${label}…`,
    run(context) {
      const choices = items.map((item) => ({ label: item.label, choose: () => item.run?.(context) }));
      bench.popup.value = {
        kind: 'picker',
        label,
        at: editor.view.toDocument({ x: editor.view.size.peek().width, y: 56 }),
        choices,
      };
    },
  });
  const unlink = {
    label: 'Unlink',
    run: () => set(props, without([...CONTROL_ATTRIBUTES, ...FOLLOWER_ATTRIBUTES])),
  };
  const actions = [
    ...playerItems(bench, element),
    offer('Use as a control', controlItems(bench, element)),
    offer('Follow a signal', followerItems(bench, element)),
    ...(controls.length + followers.length + faults.length > 0 ? [unlink] : []),
  ];
  const run = (item: MenuItem): void => {
    editor.surface.peek()?.focus();
    editor.attempt(() => item.run?.(editor.context()));
  };

  return (
    <section>
      <h3>Sound</h3>
      {faults.map(({ message }) => (
        <p key={message} class="ink-problem">
          {message}
        </p>
      ))}
      <ControlSettings {...props} />
      <FollowerSettings {...props} />
      {turns && <Numbers {...props} label="pivot" name="data-pivot" usual="0.5 0.5" />}
      {tints && (
        <Setting label="colour when on">
          <input
            type="color"
            aria-label="colour when on"
            value={element.attributes['data-color'] ?? '#ff9f1c'}
            onChange={(event) => set(props, { 'data-color': event.currentTarget.value })}
          />
        </Setting>
      )}
      <div class="ink-actions">
        {actions.map((item) => (
          <button key={item.label} type="button" onClick={() => run(item)}>
            {item.label}
          </button>
        ))}
      </div>
    </section>
  );
}
