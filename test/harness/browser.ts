import { chromium } from "playwright-core";
import { findProgram, need } from "./needs.ts";

const OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"];

/** A page in a real Chromium, closed with the test, and the script errors that it has logged so far. */
export async function openPage(testContext, url, options = {}) {
  const executablePath = need(testContext, findProgram("chromium", "chromium-browser", "google-chrome"), "Chromium");
  const browser = await chromium.launch({ executablePath, args: OFFLINE });
  testContext.onTestFinished(() => browser.close());
  const page = await browser.newPage(options);
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  await page.goto(url);
  return { page, errors };
}
