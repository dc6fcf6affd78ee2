/** The paths of fields in a value that its JSON Schema does not name. Clients let these pass, so they go unnoticed. */
export function undeclaredFields(value, schema, path = "") {
  if (typeof value !== "object" || value === null) return [];
  if (schema.anyOf) {
    const branches = schema.anyOf.filter(({ type }) => type === (Array.isArray(value) ? "array" : "object"));
    return branches.map((branch) => undeclaredFields(value, branch, path)).sort((a, b) => a.length - b.length)[0] ?? [];
  }
  if (Array.isArray(value))
    return [...new Set(value.flatMap((item) => undeclaredFields(item, schema.items ?? {}, `${path}[]`)))];
  if (!schema.properties) return [];
  return Object.entries(value).flatMap(([key, item]) => {
    if (schema.properties[key]) return undeclaredFields(item, schema.properties[key], `${path}.${key}`);
    return schema.additionalProperties ? [] : [`${path}.${key}`];
  });
}
