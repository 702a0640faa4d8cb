import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { messageOf } from '../common/text.ts';
import { InstrumentError } from './reading.ts';

export interface XmlElement {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: readonly XmlElement[];
  readonly text: string;
  line(): number;
}

type Parsed = Record<string | symbol, unknown>;

/** The root element. The parser reads only the text that it is given: it has no way to fetch a DTD. */
export function parseXml(source: string): XmlElement {
  // Editors leave blank lines before the declaration.
  const text = source.replace(/^(\s+)(<\?xml[^>]*>)/, '$2$1');
  const lineAt = (index: number): number => text.slice(0, index).split('\n').length;
  const entity = text.indexOf('<!ENTITY');
  if (entity >= 0)
    throw new InstrumentError('It declares an entity, which Tickwire does not read.', lineAt(entity));
  const verdict = XMLValidator.validate(text);
  if (verdict !== true) {
    const cut = verdict.err.msg.startsWith("Invalid '[");
    throw cut
      ? new InstrumentError('The file ends before its elements are closed.', lineAt(text.trimEnd().length))
      : new InstrumentError(`The XML is damaged. ${verdict.err.msg.slice(0, 200)}`, verdict.err.line);
  }

  const place = XMLParser.getMetaDataSymbol() as symbol;
  const elementsOf = (nodes: Parsed[]): XmlElement[] =>
    nodes.flatMap((node) => {
      const tag = Object.keys(node).find((key) => key !== ':@') ?? '#text';
      if (/^[#?]/.test(tag)) return [];
      const content = node[tag] as Parsed[];
      return {
        tag,
        attributes: (node[':@'] ?? {}) as XmlElement['attributes'],
        children: elementsOf(content),
        text: content
          .map((child) => child['#text'] ?? '')
          .join('')
          .trim(),
        line: () => lineAt((node[place] as { startIndex?: number } | undefined)?.startIndex ?? 0),
      };
    });
  const parser = new XMLParser({
    preserveOrder: true,
    captureMetaData: true,
    ignoreAttributes: false,
    attributeNamePrefix: '',
    parseTagValue: false,
    htmlEntities: true,
  });
  try {
    const [root] = elementsOf(parser.parse(text));
    if (root) return root;
  } catch (error) {
    throw new InstrumentError(`The XML is damaged. ${messageOf(error).slice(0, 200)}`, 1);
  }
  throw new InstrumentError('The XML has no element.', 1);
}

/** All the elements with this tag inside one, in order. */
export const allIn = (element: XmlElement, tag: string): XmlElement[] =>
  element.children.flatMap((child) => (child.tag === tag ? [child] : allIn(child, tag)));

export const nameOf = (element: XmlElement | undefined): string | undefined =>
  element?.attributes.Name?.trim();

export const childOf = (element: XmlElement | undefined, tag: string): XmlElement | undefined =>
  element?.children.find((child) => child.tag === tag);
