import type { JSX } from 'preact';

/** A node's help, in which backticks mark what is typed. */
export function Help({ text }: { text: string }): JSX.Element {
  return <p>{text.split('`').map((part, index) => (index % 2 ? <code key={index}>{part}</code> : part))}</p>;
}
