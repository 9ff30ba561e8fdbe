import '@xyflow/react/dist/style.css';
import { Handle, Position, ReactFlow } from '@xyflow/react';
import { createElement as h, memo } from 'react';
import { createRoot } from 'react-dom/client';
import { grid, painted } from '../grid.ts';

const row = { display: 'flex', justifyContent: 'space-between', padding: '3px 12px' };

/** What the face of a `gain` has: a title, two labelled ports, and a knob with its value and port. */
const Face = memo(({ data }) =>
  h(
    'div',
    {
      style: {
        width: 132,
        font: '12px sans-serif',
        background: 'white',
        border: '1px solid green',
        borderRadius: 8,
      },
    },
    h('b', { style: row }, 'Gain'),
    h('div', { style: row }, h('span', null, 'in'), h('span', null, 'out')),
    h(
      'div',
      { style: row },
      h(
        'svg',
        { width: 16, height: 16 },
        h('path', { d: 'M3 13A7 7 0 1 1 13 13M8 8V3', fill: 'none', stroke: 'green' }),
      ),
      h('span', null, 'gain'),
      h('span', null, data.gain),
    ),
    h(Handle, { id: 'in', type: 'target', position: Position.Left }),
    h(Handle, { id: 'gain', type: 'target', position: Position.Left, style: { top: 56 } }),
    h(Handle, { id: 'out', type: 'source', position: Position.Right }),
  ),
);

const nodeTypes = { face: Face };

window.show = async (count) => {
  const { nodes, cables } = grid(count);
  const props = {
    defaultNodes: nodes.map(({ id, x, y }) => ({ id, type: 'face', position: { x, y }, data: { gain: 1 } })),
    defaultEdges: cables.map(({ from, to }) => ({ id: to, source: from, target: to, targetHandle: 'in' })),
  };
  const start = performance.now();
  createRoot(document.body).render(
    h(ReactFlow, { ...props, nodeTypes, fitView: true, minZoom: 0.01, onlyRenderVisibleElements: true }),
  );
  await painted(() => document.querySelectorAll('.react-flow__edge').length === cables.length);
  return performance.now() - start;
};
