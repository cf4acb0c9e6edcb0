import type { TSchema } from '@sinclair/typebox';
import { ValueErrorType, type ValueError } from '@sinclair/typebox/errors';
import type { Fault } from './errors.js';

const WANTED: Record<string, string> = {
  number: 'a number',
  integer: 'a whole number',
  string: 'a string',
  boolean: 'true or false',
  array: 'an array',
  object: 'an object',
};

function describeValue(value: unknown): string {
  if (typeof value === 'string')
    return `the string ${JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value)}`;
  if (Array.isArray(value)) return 'an array';
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

/** The known field that a misspelt one most likely meant: the same letters but for case and one slip. */
function nearestField(unknown: string, schema: TSchema): string | undefined {
  const variants = (name: string) => {
    const plain = name.toLowerCase().replace(/[_\- ]/g, '');
    return [plain, ...[...plain].map((_, at) => plain.slice(0, at) + plain.slice(at + 1))];
  };
  const typed = new Set(variants(unknown.slice(0, 40)));
  return Object.keys(schema.properties ?? {}).find(
    (field) => field.length > 2 && variants(field).some((variant) => typed.has(variant)),
  );
}

/** Words a schema error for the person who must mend it. */
export function faultOf({ type, schema, path: pointer, value }: ValueError): Fault {
  const steps = pointer.split('/').map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
  const last = steps[steps.length - 1];
  const subject =
    pointer === '' ? 'The body' : /^\d+$/.test(last) ? `Item ${last} of \`${steps[steps.length - 2]}\`` : `\`${last}\``;
  const fault = (code: string, message: string) => ({ pointer, code, message });
  switch (type) {
    case ValueErrorType.ObjectAdditionalProperties: {
      const meant = nearestField(last, schema);
      return fault(
        'unknownField',
        `${JSON.stringify(last.slice(0, 100))} is not a known field.${meant ? ` Did you mean \`${meant}\`?` : ''}`,
      );
    }
    case ValueErrorType.ObjectRequiredProperty:
      return fault('required', `${subject} is required.`);
    case ValueErrorType.NumberMinimum:
    case ValueErrorType.IntegerMinimum:
      return fault('outOfRange', `${subject} must be at least ${schema.minimum}, not ${value}.`);
    case ValueErrorType.NumberMaximum:
    case ValueErrorType.IntegerMaximum:
      return fault('outOfRange', `${subject} must be at most ${schema.maximum}, not ${value}.`);
    case ValueErrorType.StringMinLength:
    case ValueErrorType.ArrayMinItems:
      return fault('empty', `${subject} may not be empty.`);
    case ValueErrorType.StringMaxLength:
      return fault('tooLong', `${subject} may have at most ${schema.maxLength} characters.`);
    case ValueErrorType.Kind:
      return fault('unknownValue', `${subject} must be one of ${schema.enum.join(', ')}; not ${describeValue(value)}.`);
    default:
      return fault('wrongType', `${subject} must be ${WANTED[schema.type]}, not ${describeValue(value)}.`);
  }
}
