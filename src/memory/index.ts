export { findLessons } from "./find.ts";
export { saveLesson } from "./save.ts";
