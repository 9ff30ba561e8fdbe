import { artworkLinks } from '../../../graph/artwork/rename.ts';
import type { Extension } from '../../editor/index.ts';
import type { Workbench } from '../workbench.ts';
import { ArtworkLayer } from './artwork-layer.tsx';
import { choosePort } from './choose-port.tsx';
import { shapeMenu } from './shape-menu.ts';
import { travelHandles } from './travel-handles.ts';

/** Ties the drawing to the sound. `get` is lazy because the workbench holds the editor that this goes into. */
export const artworkExtension = (get: () => Workbench): Extension => ({
  modes: [choosePort],
  layers: [() => <ArtworkLayer bench={get()} />],
  commands: [
    {
      id: 'perform',
      label: 'Perform',
      run() {
        get().performing.value = !get().performing.peek();
      },
    },
  ],
  get actions() {
    return shapeMenu(get());
  },
  anchors: (element) => travelHandles(get(), element),
  idAttributes: [artworkLinks(() => get().patch.types)],
});
