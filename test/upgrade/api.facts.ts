/** What a program may rely on in an OpenAPI document, and what it has to send. Schemas' own names do not count. */
function factsOf(document) {
  const [promises, demands] = [new Set<string>(), new Set<string>()];
  const resolve = (schema) =>
    schema.$ref ? document.components.schemas[schema.$ref.split('/').pop()] : schema;

  function walk(unresolved, at: string, isInput: boolean) {
    const schema = resolve(unresolved);
    promises.add(at);
    for (const value of schema.enum ?? []) promises.add(`${at} = ${value}`);
    if (isInput && schema.nullable) promises.add(`${at} may be null`);
    if (!isInput) promises.add(`${at} is a ${schema.type === 'integer' ? 'number' : schema.type}`);
    if (!isInput && !schema.nullable) promises.add(`${at} is not null`);
    if (schema.items) walk(schema.items, `${at}[]`, isInput);
    for (const [name, field] of Object.entries(schema.properties ?? {}))
      walk(field, `${at}.${name}`, isInput);
    for (const name of schema.required ?? []) (isInput ? demands : promises).add(`${at}.${name} is required`);
  }

  for (const [path, item] of Object.entries(document.paths)) {
    for (const [method, operation] of Object.entries(item)) {
      const route = `${method.toUpperCase()} ${path}`;
      promises.add(`${route} is ${operation.operationId}, for ${operation['x-policies'] ?? 'anyone'}`);
      for (const { name, in: place, schema, required } of operation.parameters) {
        walk(schema, `${route} ${place} ${name}`, true);
        if (required) demands.add(`${route} ${place} ${name} is required`);
      }
      const body = operation.requestBody?.content['application/json'];
      if (body) walk(body.schema, `${route} body`, true);
      for (const [status, { content = {}, headers = {} }] of Object.entries(operation.responses)) {
        for (const name of Object.keys(headers)) promises.add(`${route} ${status} header ${name}`);
        for (const [type, { schema, examples = {} }] of Object.entries(content)) {
          walk(schema, `${route} ${status} ${type}`, false);
          for (const code of Object.keys(examples)) promises.add(`${route} ${status} code ${code}`);
        }
      }
    }
  }
  return { promises, demands };
}

/** Each way in which `current` lets down a program that was written against `released`. */
export function breaksOf(released, current) {
  const [before, after] = [factsOf(released), factsOf(current)];
  const wasThere = (demand: string) => {
    const [method, path] = demand.split(' ');
    // No released program sends a new object. If that is required itself, it is a demand of its own.
    const holder = /^(.* body\..+)\.\w+ is required$/.exec(demand)?.[1];
    if (holder && !before.promises.has(holder)) return false;
    return released.paths[path]?.[method.toLowerCase()] !== undefined;
  };
  return [
    ...[...before.promises].filter((fact) => !after.promises.has(fact)).map((fact) => `gone: ${fact}`),
    ...[...after.demands]
      .filter((fact) => wasThere(fact) && !before.demands.has(fact))
      .map((fact) => `new: ${fact}`),
  ];
}
