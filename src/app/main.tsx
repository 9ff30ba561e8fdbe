import { render } from 'preact';

render(<h1>Inkpatch</h1>, document.body);
