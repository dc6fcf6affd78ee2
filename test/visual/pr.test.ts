import fc from "fast-check";
import { expect, test } from "vitest";
import { azureRepository } from "../../src/visual/pr/azure-repository.ts";
import { marked, withBlock } from "../../src/visual/pr/description-block.ts";

test("replacing the block keeps every character around it", () => {
  const text = fc.string({ unit: fc.constantFrom("a", " ", "\n", "$&", "<!--", "é", "#") });
  fc.assert(
    fc.property(text, text, (above, below) => {
      const first = withBlock(above, marked("one"));
      expect(first.startsWith(above)).toBe(true);
      expect(withBlock(`${first}\n${below}`, marked("$& two"))).toBe(`${first.split("one").join("$& two")}\n${below}`);
    }),
    { seed: 1 },
  );
});

test("markers that the author quotes are not the block", () => {
  const quoting = `\`\`\`\n${marked("example")}\n\`\`\`\nSee \`<!-- plumbline:visual:start -->\`.`;
  expect(withBlock(quoting, marked("new"))).toBe(`${quoting}\n\n${marked("new")}`);
  expect(() => withBlock("```\nopen", marked("new"))).toThrow("ends inside a code block");
  expect(() => withBlock(`${marked("a")}\n${marked("b")}`, marked("new"))).toThrow("has 2 of");
});

test.each([
  ["https://contoso@dev.azure.com/contoso/My%20Shop/_git/web", "My%20Shop"],
  ["https://dev.azure.com/contoso/_git/web", "web"],
  ["https://contoso.visualstudio.com/DefaultCollection/Shop/_git/web", "Shop"],
  ["git@ssh.dev.azure.com:v3/contoso/My%20Shop/web", "My%20Shop"],
  ["contoso@vs-ssh.visualstudio.com:v3/contoso/Shop/web", "Shop"],
])("the remote %s is read", (remote, project) => {
  expect(azureRepository(remote, {})).toEqual({ base: "https://dev.azure.com/contoso", project, name: "web" });
});

test("a remote on another host does not decide where the token goes", () => {
  expect(() => azureRepository("https://other.test/org/Shop/_git/web", {})).toThrow("is not known");
  expect(() => azureRepository("https://other.test/shop/web.git", {})).toThrow("not a repository of Azure DevOps");
});
