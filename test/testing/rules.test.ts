import { describe, expect, test } from "vitest";
import { auditTests } from "../../src/testing/audit/audit.ts";
import { folder } from "../harness/files.ts";
import { contextIn } from "./context.ts";

async function audit(files, args = {}) {
  const { tests, findings } = await auditTests(args, contextIn(folder(files)));
  return { tests, rules: findings.map(({ rule }) => rule).join() };
}

const indented = (code) => code.replace(/^/gm, "    ");

// Each case is a test's body or, with "whole", a file. An empty rule means that the test is sound.
const LANGUAGES = {
  "a.test.ts": {
    wrap: (body) => `test("a", async () => { ${body} });`,
    bodies: [
      ["", "expect(add(1, 2)).toBe(3)"],
      ["", "expect(add(1, 2)).to.equal(3)"],
      ["", "expect(isOn()).to.be.true"],
      ["", "total().should.equal(3)"],
      ["", "expect(parse('x').error).toBeDefined()"],
      ["", "expect(() => parse('x')).toThrow(/x/)"],
      ["", "expect(() => parse('1')).not.toThrow()"],
      ["", "if (add(1, 2) !== 3) throw new Error('sum')"],
      ["", "expect.assertions(1); try { f() } catch (e) { expect(e.code).toBe(1) }"],
      ["", "try { f(); expect(true).toBe(false) } catch (e) { expect(e.code).toBe(1) }"],
      ["", "for (;;) { try { expect(f()).toBe(1); break } catch {} }"],
      ["", "let seen; try { expect(f()).toBe(1) } catch (e) { seen = e } report(seen)"],
      ["", "expect(await page()).toHaveProperty('a', 1)"],
      ["", "screen.getByText('Paid')"],
      ["", "\n// @ts-expect-error\nadd('1')\n"],
      ["no_assertion", "add(1, 2)"],
      ["no_assertion", "expect(add(1, 2))"],
      ["no_assertion", "expect(add(1, 2)).toBeTruthy"],
      ["no_assertion", "log('expect(a).toBe(1)') /* expect(a).toBe(1) */"],
      ["tautology", "const a = f(); expect(a).toEqual(a)"],
      ["tautology", "f(); assert.ok(true)"],
      ["tautology", "expect(f().length).toBeGreaterThanOrEqual(0)"],
      ["existence_only", "expect(f()).not.toBeNull()"],
      ["presence_only", "expect(f()).toHaveProperty('total')"],
      ["swallowed_failure", "try { expect(f()).toBe(1) } catch (e) { console.log(e) }"],
      ["swallowed_failure", "await f().then((a) => expect(a).toBe(1)).catch(() => {})"],
      ["swallowed_failure", "try { f(); throw new Error('should throw') } catch {}"],
      ["handler_only", "try { f() } catch (e) { expect(e.code).toBe(1) }"],
      ["broad_exception", "expect(() => f()).toThrow()"],
      ["validator_error", "expect(() => f(bad)).toThrow(ZodError)"],
      ["no_project_code", "const a = [1, 2]; expect(a.length).toBe(2)"],
      ["no_project_code", "const f = vi.fn(); f(1); expect(f).toHaveBeenCalledWith(1)"],
      ["private_access", "expect(cart._sum()).toBe(1)"],
    ],
    whole: [
      ["", "it('a', (done) => { f(done) })"],
      ["", "it('a', sharedSuite)"],
      ["no_assertion", "function saves() { save(1) }\nit('a', saves)"],
      ["", "test.skipIf(onWindows)('a', () => { expect(f()).toBe(1) })"],
      ["", "test('a', (t) => { t.is(f(), 1) })"],
      [
        "",
        "test.describe('d', () => { test.beforeEach(() => {}); test('a', () => { test.skip(slow, 'why'); expect(f()).toBe(1) }) })",
      ],
      ["", "import { Map } from './map.ts';\ntest('a', () => { expect(new Map().size).toBe(0) })"],
      ["no_assertion", "test.each([1, 2])('a %s', (n) => { f(n) })"],
      [
        "no_assertion",
        "function spec(name, body) { test(name, body) }\nspec('a', () => { f() }); listen('b', () => {})",
      ],
      ["skipped", "describe.skip('d', () => { it('a', () => {}) })"],
      ["skipped", "test('a', { skip: true }, () => {})"],
      ["skipped", "test.todo('a')"],
      ["focused", "it.only('a', () => { expect(f()).toBe(1) })"],
    ],
  },
  "test_a.py": {
    wrap: (body) => `def test_a(tmp_path):\n${indented(body)}\n`,
    bodies: [
      ["", "assert 'paid' in render(order)"],
      ["", "assert isinstance(make('a'), Circle)"],
      ["", "send.assert_called_once_with(1)"],
      ["", "with pytest.raises(Exception, match='port'): f()"],
      ["", "try: raise KeyError()\nexcept Exception: pass\nassert f() == 1"],
      ["", "try: f()\nexcept KeyError: pytest.fail('raised')"],
      ["", "try: assert f() == 1\nexcept KeyError: pass"],
      ["no_assertion", "pass"],
      ["tautology", "assert (f() == 1, 'why')"],
      ["tautology", "assert f() == 1 or True"],
      ["existence_only", "assert f() is not None"],
      ["existence_only", "assert isinstance(f(), list)"],
      ["presence_only", "assert len(f()) > 0"],
      ["swallowed_failure", "try: assert f() == 1\nexcept Exception: pass"],
      ["swallowed_failure", "with suppress(AssertionError): assert f() == 1"],
      ["handler_only", "try: f()\nexcept KeyError as e: assert e.code == 1"],
      ["validator_error", "with pytest.raises(ValidationError): f(bad)"],
      ["no_project_code", "a = [2, 1]\nassert sorted(a) == [1, 2]"],
      ["private_access", "assert shop._sum(1) == 1"],
      ["skipped", "pytest.skip('later')"],
    ],
    whole: [
      [
        "",
        "@pytest.mark.skipif(slow, reason='')\n@pytest.mark.parametrize('a, b', rows)\ndef test_a(a, b): assert f(a) == b",
      ],
      ["", "@patch('a.b')\ndef test_a(b): assert f(b) == 1"],
      ["", "class TestA(TestCase):\n  def same(self, a): self.assertEqual(a, 1)\n  def test_a(self): self.same(f())"],
      ["", "@pytest.fixture\ndef test_user(): return 1\ndef test_a(test_user): assert f(test_user) == 1"],
      ["undefined_fixture", "def test_a(order): assert f(order) == 1"],
      ["skipped", "pytestmark = pytest.mark.skip\ndef test_a(): assert f() == 1"],
    ],
  },
  "ATest.java": {
    wrap: (body) => `class ATest { @Test void a() { ${body} } }`,
    bodies: [
      ["", 'assertEquals("a", "a", f());'],
      ["", "assertThat(f()).isNotNull().hasSize(2);"],
      ["", "verify(mail).send(1);"],
      ["", "try { f(); fail(); } catch (IOException e) {}"],
      ["", "try { assertEquals(1, f()); } catch (Exception e) {}"],
      ["no_assertion", "assertThat(f());"],
      ["tautology", "f(); assertTrue(true);"],
      ["existence_only", "assertThat(f()).isNotNull();"],
      ["presence_only", "assertFalse(f().isEmpty());"],
      ["swallowed_failure", "try { assertEquals(1, f()); } catch (Throwable e) {}"],
      ["handler_only", "try { f(); } catch (IOException e) { assertEquals(1, e.code); }"],
      ["broad_exception", "assertThrows(Exception.class, () -> f());"],
      ["broad_exception", "try { f(); fail(); } catch (Exception e) {}"],
      ["validator_error", "assertThrows(ConstraintViolationException.class, () -> f());"],
      ["no_project_code", "int a = 2; assertEquals(4, a + a);"],
      ["private_access", "field.setAccessible(true); assertEquals(1, field.get(a));"],
    ],
    whole: [
      ["skipped", "@Disabled class ATest { @Test void a() {} }"],
      [
        "undefined_fixture",
        'class ATest { @ParameterizedTest @MethodSource("rows") void a(int n) { assertEquals(n, f()); } }',
      ],
    ],
  },
  "ASpec.scala": {
    wrap: (body) => `class ASpec extends AnyFlatSpec {\n  "A" should "b" in {\n${indented(body)}\n  }\n}`,
    bodies: [
      ["", "f() shouldBe 1"],
      ["", "f() should\n  be(1)"],
      ["", "f() should not contain bad"],
      ["", "assert(1.second == 1000.millis)"],
      ["", "mail.send(1) was called"],
      ["", "val e = intercept[Exception] { f() }\nassert(e.code == 1)"],
      ["", "val p = new Promise[Int]\nassert(p.isDefined)"],
      ["no_assertion", "f()"],
      ["tautology", "f()\nassert(true)"],
      ["existence_only", "f() should not be null"],
      ["swallowed_failure", "try { assert(f() == 1) } catch { case _: Exception => }"],
      ["handler_only", "try { f() } catch { case e: IOException => assert(e.code == 1) }"],
      ["broad_exception", "intercept[Exception] { f() }"],
      ["validator_error", "a [DecodingFailure] should be thrownBy f(bad)"],
      ["skipped", "pending"],
    ],
    whole: [
      ["", 'class ASpec { "A" when { "b" in new Setup { assert(f() == 1) } } }'],
      ["skipped", 'class ASpec { ignore("a") { assert(f() == 1) } }'],
      ["skipped", 'class ASpec { it should "a" ignore { f() } }'],
    ],
  },
  "a_test.go": {
    wrap: (body) => `package a_test\nfunc TestMain(m *testing.M) {}\nfunc TestA(t *testing.T) {\n${body}\n}`,
    bodies: [
      ["", 'for _, c := range cases { t.Run(c.name, func(u *testing.T) { if F(c) != 1 { u.Errorf("no") } }) }'],
      ["", "if err := F(); err != nil { t.Fatal(err) }"],
      ["", "if testing.Short() { t.Skip() }\nrequire.Equal(t, 1, F())"],
      ["", "golden.Compare(t, F())"],
      ["no_assertion", 'log.Error("a")\nif F() != 1 { t.Log("no") }'],
      ["tautology", "F()\nassert.True(t, true)"],
      ["existence_only", 'got := F()\nif got == nil { t.Fatal("nil") }'],
      ["handler_only", 'if err := F(); err != nil { assert.Contains(t, err.Error(), "a") }'],
      ["broad_exception", '_, err := F()\nif err == nil { t.Fatal("no error") }'],
      ["skipped", 't.Skip("later")'],
    ],
    whole: [["", "package a\nfunc (s *Suite) TestA() { s.Equal(1, F()) }"]],
  },
  "src/a.rs": {
    wrap: (body) => `fn hidden() {}\n#[cfg(test)]\nmod tests {\n#[test]\nfn a() { ${body} }\n}`,
    bodies: [
      ["", "assert_eq!(f(1, 2), 3);"],
      ["", "f().unwrap();"],
      ["no_assertion", "let _ = f();"],
      ["tautology", 'let a = f(); assert_eq!(a, a, "why {}", a);'],
      ["existence_only", "assert!(f().is_some());"],
      ["swallowed_failure", "let _ = catch_unwind(|| assert_eq!(f(), 1));"],
      ["handler_only", "if let Err(e) = f() { assert_eq!(e.code, 1); }"],
      ["broad_exception", "assert!(f().is_err());"],
      ["private_access", "assert_eq!(hidden(), ());"],
    ],
    whole: [
      ["", '#[test]\n#[should_panic(expected = "port")]\nfn a() { f(); }'],
      ["", "#[tokio::test]\nasync fn a() -> Result<()> { f().await?; Ok(()) }"],
      ["", "macro_rules! same { ($a:expr) => { assert_eq!($a, 1) } }\n#[test]\nfn a() { same!(f()); }"],
      ["skipped", "#[test]\n#[ignore]\nfn a() {}"],
    ],
  },
  "tests/test_a.c": {
    wrap: (body) => `void test_a(void) { ${body} }\nint main(void) { test_a(); return 0; }`,
    bodies: [
      ["", "assert(add(1, 2) == 3);"],
      ["", "TEST_ASSERT_EQUAL_INT(3, add(1, 2));"],
      ["", "if (add(1, 2) != 3) exit(1);"],
      ["", "SAME(add(1, 2), 3);"],
      ["", "if (add(1, 2) != 3) failures++;"],
      ["", "led_on_Expect(1); blink();"],
      ["no_assertion", "f();\n#if 0\nassert(f() == 1);\n#endif\n"],
      ["", 'if (!f()) assert(!"no result");'],
      ["", "\n  EVERY_CASE(CHECK_SUM)\n"],
      ["no_assertion", 'printf("%d\\n", add(1, 2)); /* assert(a) */'],
      ["tautology", "f(); TEST_ASSERT_TRUE(1);"],
      ["existence_only", "assert(f() != NULL);"],
      ["existence_only", "TEST_ASSERT_NOT_NULL(f());"],
      ["skipped", 'TEST_IGNORE_MESSAGE("later");'],
    ],
    whole: [
      ["", "int main(void) { return add(1, 2) != 3; }"],
      ["", "#define ok(c) if (!(c)) failed++\nvoid test_a(void) { ok(f() == 1); }"],
      ["no_assertion", "#define NDEBUG\n#include <assert.h>\nvoid test_a(void) { assert(f() == 1); }"],
      ["", "static void same(int n) { assert(n == 3); }\nvoid test_setup(void) {}\nvoid test_a(void) { same(f()); }"],
      ["", "START_TEST(adds)\n{\n  ck_assert_int_eq(add(1, 2), 3);\n}\nEND_TEST\n"],
      ["no_assertion", "int main(void) { add(1, 2); return 0; }"],
      [
        "no_assertion",
        "static void a(void **state _UNUSED) { va_arg(list, int); }\nint main(void) { cmocka_unit_test(a); }",
      ],
      ["", "static void same(int n) { @ check sum n @; }\nvoid test_a(void) { same(f()); }"],
      ["no_assertion", "static void adds(void) { add(1, 2); }\nint main(void) { RUN_TEST(adds); return UNITY_END(); }"],
    ],
  },
  "a_test.cpp": {
    wrap: (body) => `TEST_F(Till, A) { ${body} }`,
    bodies: [
      ["", 'EXPECT_EQ(add(1, 2), 3) << "sum";'],
      ["", "EXPECT_THROW(f(), std::out_of_range);"],
      ["", "EXPECT_NO_THROW({ f(); });"],
      ["", "EXPECT_CALL(bank, Pay(1)); f(bank);"],
      ["", "static_assert(is_same_v<A, B>);"],
      ["", "try { f(); FAIL(); } catch (const Late &e) { EXPECT_EQ(e.code, 1); }"],
      ["no_assertion", 'SCOPED_TRACE("a"); f();'],
      ["tautology", "f(); SUCCEED();"],
      ["no_assertion", "LOG(INFO) << add(1, 2);"],
      ["", "StrictMock<Bank> bank; f(bank);"],
      ["existence_only", "ASSERT_NE(f(), nullptr);"],
      ["handler_only", "try { f(); } catch (const Late &e) { EXPECT_EQ(e.code, 1); }"],
      ["broad_exception", "EXPECT_ANY_THROW(f());"],
      ["broad_exception", "EXPECT_THROW(f(), std::exception);"],
      ["skipped", 'GTEST_SKIP() << "later";'],
    ],
    whole: [
      ["", 'TEST_CASE("a (b)", "[till]") { SECTION("b") { REQUIRE(add(1, 2) == 3); } }'],
      ["", "class T : public Test { void Same(int n) { EXPECT_EQ(n, 3); } };\nTEST_F(T, A) { Same(f()); }"],
      ["no_assertion", 'TEST_CASE("a")\n{\n  SECTION("b") { add(1, 2); }\n}'],
      ["no_assertion", "// TEST(Till, B) {}\nTEST(Till, A) {}\nint main() { return RUN_ALL_TESTS(); }"],
      ["tautology", 'TEST_CASE("a") { CHECK(1 == 1); }'],
      ["skipped", "TEST(Till, DISABLED_A) {}"],
    ],
  },
  "ATests.cs": {
    wrap: (body) => `class ATests { [Fact] public async Task A() { ${body} } }`,
    bodies: [
      ["", "Assert.Equal(3, Add(1, 2));"],
      ["", "Assert.That(Add(1, 2), Is.EqualTo(3));"],
      ["", "CollectionAssert.AreEqual(sums, F());"],
      ["", "F().Should().Be(3);"],
      ["", "F().ShouldBe(3);"],
      ["", "Received.InOrder(() => bank.Pay(1));"],
      ["no_assertion", "Assert.ThrowsAsync<Late>(() => F());"],
      ["tautology", "F(); Assert.Equal(expected: 1, actual: 1);"],
      ["", "bank.Verify(b => b.Pay(1));"],
      ["", "await Assert.ThrowsAsync<Exception>(() => F());"],
      ["no_assertion", "await F();"],
      ["no_assertion", "F().Should();"],
      ["tautology", "F(); Assert.IsTrue(true);"],
      ["existence_only", "Assert.That(F(), Is.Not.Null);"],
      ["existence_only", "F().Should().NotBeNull();"],
      ["presence_only", "Assert.NotEmpty(F());"],
      ["swallowed_failure", "try { Assert.Equal(3, F()); } catch { }"],
      ["handler_only", "try { F(); } catch (Late e) { Assert.Equal(1, e.Code); }"],
      ["broad_exception", "Assert.ThrowsAny<Exception>(() => F());"],
      ["no_project_code", "var sum = 1 + 2; Assert.Equal(3, sum);"],
    ],
    whole: [
      ["", "class T { [TestCase(1, ExpectedResult = 2)] [TestCase(2, ExpectedResult = 3)] int A(int n) => F(n); }"],
      ["", "class T { [TestMethod, ExpectedException(typeof(Late))] void A() { F(); } }"],
      ["", "class T { [Test] void A() { try { Assert.AreEqual(3, F()); } catch { } } }"],
      ["no_assertion", "class T { [TestInitialize] void B() { } [TestMethod] void A() => F(); }"],
      ["skipped", 'class T { [Fact(Skip = "later")] void A() { } }'],
      ["skipped", '[Ignore("later")] class T { [Test] void A() { } }'],
    ],
  },
  "spec/a_spec.rb": {
    wrap: (body) => `describe Till do\n  it "a" do\n${body}\n  end\nend`,
    bodies: [
      ["", "expect(add(1, 2)).to eq(3)"],
      ["", "is_expected.to be_open"],
      ["no_assertion", "expect(add(1, 2)) == 3"],
      ["no_assertion", "policy.should_retry?"],
      ["no_assertion", 'retrying { raise "late" }'],
      ["", 'raise "late" unless f == 3'],
      ["tautology", "f; expect(nil).to be_nil"],
      ["", "expect(bank).to receive(:pay); f"],
      ["", "expect { f }.not_to raise_error"],
      ["", "expect { f }.to raise_error(StandardError, /late/)"],
      ["", "_(add(1, 2)).must_equal 3"],
      ["", "begin\n assert_equal 3, f\n rescue => e\n end"],
      ["no_assertion", "allow(bank).to receive(:pay); f"],
      ["no_assertion", "expect(add(1, 2))"],
      ["tautology", "f; expect(true).to be true"],
      ["tautology", "f; assert true"],
      ["existence_only", "expect(f).not_to be_nil"],
      ["existence_only", "refute_nil f"],
      ["swallowed_failure", "begin\n assert_equal 3, f\n rescue Exception\n end"],
      ["handler_only", "f\n rescue Late => e\n expect(e.code).to eq 1"],
      ["broad_exception", "expect { f }.to raise_error"],
      ["skipped", "skip 'later'"],
    ],
    whole: [
      ["", "class T < Minitest::Test\n def test_a\n same\n end\n def same = assert_equal(3, f)\nend"],
      ["", "describe T do\n after { expect(bank).to be_empty }\n it { f }\nend"],
      ["no_assertion", "class T < Minitest::Test\n def setup; end\n def test_a\n f\n end\nend"],
      ["no_assertion", 'class T < ActiveSupport::TestCase\n test "a" do\n f\n end\nend'],
      ["skipped", 'describe T do\n it "a"\nend'],
      ["skipped", 'xdescribe T do\n it("a") { f }\nend'],
      ["focused", 'describe T do\n it("a", :focus) { expect(f).to eq 1 }\nend'],
    ],
  },
  "tests/ATest.php": {
    wrap: (body) => `<?php class ATest extends TestCase { public function testA(): void { ${body} } }`,
    bodies: [
      ["", "$this->assertSame(3, add(1, 2));"],
      ["", "$this->expectException(Late::class); f();"],
      ["", "$this->expectException(\\Exception::class); $this->expectExceptionMessage('late'); f();"],
      ["", "$bank->expects($this->once())->method('pay'); f($bank);"],
      ["", "try { f(); $this->fail(); } catch (Late $e) { }"],
      ["no_assertion", "add(1, 2);"],
      ["tautology", "f(); self::assertTrue(true);"],
      ["no_assertion", "$bank->expects($this->any())->method('pay'); f($bank);"],
      ["tautology", "f(); $this->assertNull(null);"],
      ["existence_only", "$this->assertNotNull(f());"],
      ["presence_only", "$this->assertArrayHasKey('a', f());"],
      ["swallowed_failure", "try { f(); $this->fail(); } catch (\\Exception $e) { }"],
      ["broad_exception", "$this->expectException(\\Throwable::class); f();"],
      ["skipped", "$this->markTestIncomplete('later');"],
    ],
    whole: [
      ["", "<?php class T extends TestCase { #[DoesNotPerformAssertions] function testA() { f(); } }"],
      ["", "<?php it('a', fn () => expect(f())->toBe(3));"],
      [
        "no_assertion",
        "<?php class T extends TestCase { /** @test */ function a() { f(); } private function testB() {} }",
      ],
      ["no_assertion", "<?php class T extends TestCase { #[Test] public function a() { f(); } }"],
    ],
  },
  "src/commonTest/kotlin/ATest.kt": {
    wrap: (body) => `class ATest { @Test fun \`a b\`() { ${body} } }`,
    bodies: [
      ["", "assertEquals(3, add(1, 2))"],
      ["", "assertFailsWith<Late> { f() }"],
      ["", "val e = assertFails { f() }; log(e)"],
      ["", "assertTrue { isOpen() }"],
      ["", 'if (add(1, 2) != 3) error("sum")'],
      ["tautology", "f(); assert(true)"],
      ["tautology", "f(); assertTrue { true }"],
      ["swallowed_failure", "runCatching { assertEquals(3, f()) }"],
      ["no_project_code", "assertEquals(0, mapOf().size)"],
      ["", "add(1, 2) shouldBe 3"],
      ["", "verify { bank.pay(1) }"],
      ["no_assertion", "add(1, 2)"],
      ["no_assertion", "assertThat(add(1, 2))"],
      ["tautology", "f(); assertTrue(true)"],
      ["existence_only", "assertNotNull(f())"],
      ["swallowed_failure", "try { assertEquals(3, f()) } catch (e: Throwable) { }"],
      ["broad_exception", "assertFailsWith<Exception> { f() }"],
    ],
    whole: [
      ["", "class T {\n @Test(expected = Late::class)\n fun a() = f()\n}"],
      ["no_assertion", 'class T {\n @[Test JsName("a")]\n fun a() = runTest { f() }\n}'],
      ["no_assertion", 'class T : StringSpec({\n "a" { f() }\n})'],
      ["skipped", '@Disabled("later")\nclass T {\n @Test fun a() {}\n}'],
    ],
  },
};

describe.each(Object.entries(LANGUAGES))("%s", (path, { wrap, bodies, whole }) => {
  test.each([
    ...bodies.map(([rules, body]) => [rules, body, wrap(body)]),
    ...whole.map(([rules, text]) => [rules, text, text]),
  ])("[%s] %j", async (rules, _shown, text) => expect(await audit({ [path]: text })).toEqual({ tests: 1, rules }));
});

test.each([
  [
    "an assertion in a local helper",
    "a.test.js",
    "function wide(a, n) { expect(a.length).toBe(n) }\ntest('a', () => { wide(pad('a'), 3) })",
    1,
    "",
  ],
  ["a chained expect", "a.test.js", "test('a', () => agent(app).get('/up').expect(200))", 1, ""],
  [
    "test.extend, which is no test",
    "a.test.js",
    "import { test as plain } from 'vitest'\nconst served = plain.extend({ url: '' })\nserved('a', ({ url }) => { get(url) })",
    1,
    "no_assertion",
  ],
  [
    "an empty catch",
    "a.test.js",
    "test('a', () => { try { expect(1 + 1).toBe(3) } catch {} })",
    1,
    "swallowed_failure",
  ],
  [
    "TestNG's expected exception",
    "ATest.java",
    'class ATest { @Test(expectedExceptions = BadPort.class) public void a() { Port.of("x"); } }',
    1,
    "",
  ],
  [
    "a blanket exception given by keyword",
    "test_a.py",
    "def test_a():\n    with pytest.raises(expected_exception=Exception):\n        port('x')",
    1,
    "broad_exception",
  ],
  ["assert False in ordinary code", "shapes.py", "def sides(name):\n    assert False", 0, ""],
  ["a pytest test without an assert", "test_a.py", "def test_a():\n    store(1)", 1, "no_assertion"],
])("a fault of other linters: %s", async (_name, path, text, tests, rules) => {
  expect(await audit({ [path]: text })).toEqual({ tests, rules });
});

describe("across files", () => {
  test("helpers and wrappers are followed, also outside the chosen paths", async () => {
    const files = {
      "test/support/same.js":
        "export function same(a) { deep(a) }\nfunction deep(a) { expect(a).toBe(1) }\nexport const both = (name, body) => test(name, body)",
      "test/other.test.js": "function load() { expect(f()).toBe(1) }",
      "test/a.test.js": "both('a', () => { same(f()) })\nboth('b', () => { load() })",
    };
    expect(await audit(files, { paths: ["test/a.test.js"] })).toEqual({ tests: 2, rules: "no_assertion" });
  });

  test("tests are found by what a file holds, whatever it is called", async () => {
    const files = {
      "TestProject1/UnitTest1.cs": "class A {\n  [Fact]\n  public void A() { }\n}",
      "ut/calc.cpp": "TEST(Calc, A) { }",
      "src/calc.c": "void test_connection(void) { }",
      "src/checks/Adding.kt": "class A {\n  @Test fun a() { }\n}",
    };
    expect(await audit(files)).toEqual({ tests: 3, rules: "no_assertion,no_assertion,no_assertion" });
  });

  test("a C program is judged by its output where a file holds what is expected", async () => {
    const program = 'int main(void) { printf("%d", add(1, 2)); return 0; }';
    const files = { "tests/test_a.c": program, "tests/test_a.expected": "3", "tests/test_b.c": program };
    expect((await auditTests({}, contextIn(folder(files)))).findings).toMatchObject([{ file: "tests/test_b.c" }]);
  });

  test("a C++ helper counts from a support file, and not from another file's tests", async () => {
    const files = {
      "test/harness/test_harness.c": "void same(int n) { assert(n == 3); }",
      "test/b/b_test.cc": "static void run() { EXPECT_EQ(f(), 1); }\nTEST(B, B) { run(); }",
      "test/a/a_test.cc": "TEST(A, A) { same(f()); }\nTEST(A, B) { run(); }",
      "test/gtest/gtest.h": "TEST(Sample, A) {}",
    };
    expect(await audit(files)).toEqual({ tests: 3, rules: "no_assertion" });
  });

  test("a fixture counts only where pytest would find it", async () => {
    const uses = "def test_a(order): assert f(order) == 1";
    const files = {
      "tests/conftest.py": "@pytest.fixture\ndef order(): return 1",
      "tests/unit/test_a.py": uses,
      "quality/test_functional.py": uses,
    };
    const { findings } = await auditTests({}, contextIn(folder(files)));
    expect(findings).toMatchObject([{ rule: "undefined_fixture", file: "quality/test_functional.py" }]);
  });

  test("a plugin that is not known may supply any fixture", async () => {
    const files = { "requirements.txt": "pytest-orders", "test_a.py": "def test_a(order): assert f(order) == 1" };
    expect(await audit(files)).toEqual({ tests: 1, rules: "" });
  });

  test("a Go test that calls an unexported function is warned of", async () => {
    const test =
      "package a\nfunc TestA(t *testing.T) { assert.Equal(t, 1, sum()) }\nfunc TestB(t *testing.T) { assert.Equal(t, 1, len(Sum())) }";
    expect(await audit({ "a.go": "package a\nfunc sum() int { return 1 }", "a_test.go": test })).toEqual({
      tests: 2,
      rules: "private_access",
    });
  });
});
