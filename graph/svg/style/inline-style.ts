/** Splits at semicolons that are outside quotes, brackets and comments, and loses no character. */
const declarationsIn = (style: string): string[] =>
  style.match(/(?:\/\*.*?\*\/|"[^"]*"|'[^']*'|\([^()]*\)|[^;])+;?|;/gs) ?? [];

const withoutComments = (css: string): string => css.replace(/\/\*.*?\*\//gs, '');

const declares = (declaration: string, property: string): boolean =>
  withoutComments(declaration).split(':', 1)[0]?.trim().toLowerCase() === property;

/** A property's value in a `style` attribute. */
export function readDeclaration(style: string | undefined, property: string): string | undefined {
  const found = declarationsIn(style ?? '').findLast((declaration) => declares(declaration, property));
  return (
    found &&
    withoutComments(found)
      .replace(/^[^:]*:|!\s*important|;$/gi, '')
      .trim()
  );
}

/** A `style` attribute in which `property` has `value`, or is gone. The others stay as they were written. */
export function writeDeclaration(
  style: string | undefined,
  property: string,
  value: string | undefined,
): string {
  const declarations = declarationsIn(style ?? '');
  const last = declarations.findLastIndex((declaration) => declares(declaration, property));
  // A shorthand that comes later, as `font` may after `font-size`, would win over a change in place.
  const overruled = declarations
    .slice(last + 1)
    .some((later) => declares(later, property.split('-')[0] ?? ''));
  const inPlace = value !== undefined && last >= 0 && !overruled;
  const rest = declarations.map((declaration, index) => {
    if (inPlace && index === last)
      return declaration.replace(/(:\s*).*?(;?)$/s, (_, colon, end) => colon + value + end);
    return declares(declaration, property) ? '' : declaration;
  });
  const kept = rest.join('');
  if (inPlace || value === undefined) return kept;
  return `${kept}${/(^|;)\s*$/.test(kept) ? '' : ';'}${property}:${value}`;
}
