import { c } from "./c.ts";
import { type Language, vscodeGrammar } from "./common/language.ts";

// A `.h` file may be either language, and this grammar reads both.
const ENDINGS = [".cpp", ".cc", ".cxx", ".c++", ".h", ".hpp", ".hh", ".hxx", ".inl", ".ipp"];

export const cpp: Language = {
  ...c,
  name: "cpp",
  family: "c",
  grammars: Object.fromEntries(ENDINGS.map((ending) => [ending, vscodeGrammar("cpp")])),
  hasOverloads: true,
  testFileName: /((^|\/)(testing\/|[tT]est)[\w.-]*|[_.-](unit)?tests?|[a-z\d]Tests?)\.(cc|cpp|cxx)$/,
  functionalFile: "functional_test.cpp",
};
