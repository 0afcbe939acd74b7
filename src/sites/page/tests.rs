//! What pages of each generator say at an anchor.

use expect_test::{Expect, expect};
use url::Url;

use super::{Page, docs_at, read};
use crate::card::render::{self, Format};
use crate::card::{Card, NoLinks};
use crate::settings::Settings;

fn page(html: &str) -> Page {
    read(html, &Url::parse("https://docs.example/en/api.html").unwrap()).unwrap()
}

fn check(html: &str, anchor: &str, expected: Expect) {
    let Page::Described(table) = page(html) else { panic!("a stub") };
    let card =
        Card { docs: docs_at(&table, anchor).unwrap(), language: "python", ..Card::default() };
    let display = render::Display { full: true, ..crate::engine::display(&Settings::default()) };
    expected.assert_eq(&render::render(&card, Format::Markdown, &display, &NoLinks));
}

const SPHINX: &str = r##"
<section id="module-p"><span id="label"></span><h1>p<a class="headerlink" href="#module-p">¶</a></h1>
<p><strong>Source code:</strong> p.py</p><p>Fires <a href="../clay.html">clay</a>.</p>
<dl class="py class"><dt id="p.Kiln">class Kiln</dt><dt id="p.Öfen">class Öfen</dt><dd>
  <p>An   oven, <em>not</em> <a href="javascript:x()">a</a> &lt;toy&gt;<script>x()</script>.</p>
  <div class="admonition warning"><p class="admonition-title">Warning</p><p>Hot.</p></div>
  <p>It has these methods:</p>
  <dl class="py method"><dt id="p.Kiln.fire">fire()</dt><dd>
    <p>Heats a <a class="reference internal" href="#p.Kiln" title="p.Kiln"><code class="xref py py-class">Kiln</code></a>.</p>
    <dl class="field-list"><dt>Parameters<span class="colon">:</span></dt><dd><ul>
      <li><p><strong>cone</strong> (<em>int</em>) – How hot – roughly.</p></li>
      <li><p><strong>vent</strong></p></li></ul></dd>
      <dt>Returns</dt><dd><p>The peak – in degrees.</p></dd><dt>Return type</dt><dd><p>float</p></dd>
      <dt>Raises</dt><dd><p><strong>Overload</strong> – When full.</p></dd></dl>
    <div class="versionadded"><p><span class="versionmodified">Added in version 1.2.</span></p></div>
    <div class="versionadded"><p><span class="versionmodified">New in version 1.3: </span>The <em>vent</em> parameter.</p></div>
    <div class="deprecated"><p><span>Deprecated since version 2.0: </span>Passing a float.</p></div>
  </dd></dl>
  <div class="deprecated-removed"><p><span>Deprecated since version 2.1, will be removed in version 3: </span>Use Oven.</p></div>
</dd></dl></section>"##;

#[test]
fn a_method_with_fields_and_notes() {
    check(
        SPHINX,
        "p.Kiln.fire",
        expect![[r#"
        Heats a `Kiln`.

        **Deprecated since version 2.0:** Passing a float.

        **Parameters**
        - `cone` (`int`): How hot – roughly.
        - `vent`

        **Returns** `float`: The peak – in degrees.

        **Raises** `Overload`: When full.

        **Added in 1.2.**

        **Changed in 1.3:** Added: The `vent` parameter."#]],
    );
}

#[test]
fn a_class_leaves_out_its_members() {
    check(
        SPHINX,
        "p.%C3%96fen",
        expect![[r#"
        **Deprecated since 2.1:** Use Oven.

        An oven, not a `<toy>`.

        **Warning:** Hot."#]],
    );
}

#[test]
fn a_module_gives_its_introduction() {
    check(SPHINX, "module-p", expect!["Fires [clay](https://docs.example/clay.html)."]);
}

#[test]
fn numpydoc() {
    let html = r#"<dl><dt id="f">f</dt><dd><p>Sums <span class="math">\(x^2\)</span> over <cite>a</cite>.</p>
<dl class="field-list"><dt>Parameters</dt><dd><dl>
  <dt><strong>n</strong><span class="classifier">int, default 5</span></dt><dd><p>Rows.</p></dd></dl></dd></dl>
<div class="admonition seealso"><p class="admonition-title">See also</p><dl><dt><code>g</code></dt><dd><p>The inverse.</p></dd></dl></div>
<p class="rubric">Notes</p><p>Slow.</p>
<p class="rubric">Examples</p><div class="highlight-default"><div class="highlight"><pre><span>&gt;&gt;&gt; </span>f(2)
4
</pre></div></div><p class="rubric">Methods</p><table><tr><td>run</td></tr></table></dd></dl>"#;
    check(
        html,
        "f",
        expect![[r#"
            Sums x² over `a`.

            **Parameters**
            - `n` (`int`, default `5`): Rows.

            **Notes** Slow.

            **Examples**
            ```python
            >>> f(2)
            4
            ```
            **See also**
            - `g`: The inverse."#]],
    );
}

#[test]
fn mkdocstrings() {
    let html = r#"<div class="doc doc-object"><h2 id="f">f</h2><div class="doc doc-contents"><p>Fires.</p>
<p><span class="doc-section-title">Parameters:</span></p>
<table><thead><tr><th>Name</th><th>Type</th><th>Description</th><th>Default</th></tr></thead><tbody>
<tr><td><code>cone</code></td><td><code>int</code></td><td><div><p>How hot.</p></div></td><td><code>6</code></td></tr></tbody></table>
<p><span class="doc-section-title">Returns:</span></p><ul><li><code>float</code> – <div><p>The peak.</p></div></li></ul>
<details class="note"><summary>Note</summary><p>Shut the door.</p></details>
<details class="mkdocstrings-source"><summary>Source code</summary><pre>def f(): ...</pre></details></div></div>"#;
    check(
        html,
        "f",
        expect![[r#"
        Fires.

        **Note:** Shut the door.

        **Parameters**
        - `cone` (`int`, default `6`): How hot.

        **Returns** `float`: The peak."#]],
    );
}

#[test]
fn a_stub_with_only_a_script() {
    let Page::Moved(url) =
        page(r#"<script>location.replace("../2.1/api.html" + location.hash)</script>"#)
    else {
        panic!("no stub");
    };
    assert_eq!(url.as_str(), "https://docs.example/2.1/api.html");
}
