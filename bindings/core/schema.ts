// Options that a zod schema describes, refused in the same words as all others.
import * as z from 'zod';
import { ArgumentError } from '../errors.js';

export function between(lowest: number, highest: number): z.ZodNumber {
  const error = `must be a number from ${lowest} to ${highest}`;
  return z.number({ error }).min(lowest, { error }).max(highest, { error });
}

/** Checks the options and fills in the defaults. An error's `argument` is the option's path: "ice.exponent". */
export function parseOptions<T extends z.ZodType>(
  schema: T,
  options: unknown,
  noun: 'option' | 'setting',
): z.output<T> {
  const parsed = schema.safeParse(options, { reportInput: true, error: requirement });
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  if (issue.code === 'unrecognized_keys')
    throw new ArgumentError([...issue.path, issue.keys[0]].join('.'), `is not ${withArticle(noun)}`);
  const name = issue.path.join('.') || `${noun}s`;
  if (issue.code === 'custom') throw new ArgumentError(name, issue.message);
  const given = typeof issue.input === 'number' ? String(issue.input) : JSON.stringify(issue.input);
  throw new ArgumentError(name, `${issue.message}, not ${given ?? 'missing'}`);
}

const TYPE_NAMES: Partial<Record<string, string>> = { boolean: 'true or false', int: 'a whole number' };

/** Words the rules that bring no message of their own. */
function requirement(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case 'invalid_type':
      return `must be ${TYPE_NAMES[issue.expected] ?? withArticle(issue.expected)}`;
    case 'invalid_value':
      return `must be one of ${issue.values.join(', ')}`;
    case 'too_small':
      return `must be ${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}`;
    case 'too_big':
      return `must be ${issue.inclusive ? 'at most' : 'below'} ${issue.maximum}`;
    default:
      return undefined;
  }
}

function withArticle(noun: string): string {
  return `${/^[aeiou]/.test(noun) ? 'an' : 'a'} ${noun}`;
}
