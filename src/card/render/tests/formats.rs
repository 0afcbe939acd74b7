//! The formats beside Markdown, signature help, and mathematics.

use expect_test::expect;

use super::{Site, card, display, focused, kiln};
use crate::card::Card;
use crate::card::render::{Format, latex, render, signature_views};

fn written(card: &Card, format: Format) -> String {
    render(card, format, &display(), &Site::default())
}

#[test]
fn plain() {
    expect![[r#"
        fire(pieces: list[Piece], cone: int = 6) -> Report

        Deprecated since 2.1: Use run.

        Heats the pieces in a Kiln.

        Parameters:
        - pieces (list[Piece]): What goes on the shelves.
        - cone (int, default 6): How hot.

        Returns: Report: The highest temperature.

        Raises: Overload: When they do not fit.

        Example:
            >>> fire([mug], cone=10)

        See also: cool

        pottery 2.3
        https://p.example/api.html#pottery.fire"#]]
    .assert_eq(&written(&kiln(), Format::Plain));
}

#[test]
fn a_terminal_gets_wrapping_and_colour() {
    let card = card("()", "Heats.\n\n- Puts the ``pieces`` on the shelves and \x1b[2Jwaits.");
    let text = written(&card, Format::Terminal { width: 24, colour: true });
    expect![[r#"
        ␛[1;36mfire()␛[0m

        Heats.

        - Puts the ␛[36mpieces␛[0m on the
          shelves and �[2Jwaits."#]]
    .assert_eq(&text.replace('\x1b', "␛"));
}

#[test]
fn html() {
    let card = card(
        "(cone=6)",
        r#"Heats a :class:`Kiln` to :math:`\theta < 1` & "<b>".

        .. math:: x^2

        :param cone: How hot."#,
    );
    expect![[r#"
        <article class="hoverdoc" data-name="pottery.fire">
        <section class="signature">
        <pre><code class="language-python">fire(cone=6)</code></pre>
        </section>
        <section class="description">
        <p>Heats a <a href="https://p.example/#Kiln" data-symbol="Kiln"><code>Kiln</code></a> to <span class="math">\theta &lt; 1</span> &amp; &quot;<code>&lt;b&gt;</code>&quot;.</p>
        <div class="math">x^2</div>
        </section>
        <section class="parameters">
        <h2 id="parameters">Parameters</h2>
        <dl><dt><code>cone</code> (default <code>6</code>)</dt>
        <dd>How hot.</dd>
        </dl>
        </section>
        </article>"#]].assert_eq(&written(&card, Format::Html));
}

/// Scripts rely on this shape. A key may be added here, but none changed or removed.
#[test]
fn json() {
    expect![[r#"
        {
          "activeParameter": null,
          "alternatives": [],
          "attributes": [],
          "declaration": null,
          "deprecated": {
            "description": "Use `run`.",
            "since": "2.1"
          },
          "description": "Heats the pieces in a [`Kiln`](https://p.example/#Kiln).",
          "examples": "```python\n>>> fire([mug], cone=10)\n```",
          "grammar": null,
          "guess": false,
          "kind": "function",
          "language": "python",
          "name": "pottery.fire",
          "package": {
            "name": "pottery",
            "version": "2.3"
          },
          "parameters": [
            {
              "default": null,
              "description": "What goes on the shelves.",
              "name": "pieces",
              "type": "list[Piece]"
            },
            {
              "default": "6",
              "description": "How hot.",
              "name": "cone",
              "type": "int"
            }
          ],
          "raises": [
            {
              "default": null,
              "description": "When they do not fit.",
              "name": null,
              "type": "Overload"
            }
          ],
          "related": [],
          "returns": [
            {
              "default": null,
              "description": "The highest temperature.",
              "name": null,
              "type": null
            }
          ],
          "sections": [],
          "seeAlso": "- `cool`: What comes next.",
          "signatures": [
            {
              "parameters": [
                {
                  "default": null,
                  "kind": "positionalOrKeyword",
                  "name": "pieces",
                  "type": "list[Piece]"
                },
                {
                  "default": "6",
                  "kind": "positionalOrKeyword",
                  "name": "cone",
                  "type": "int"
                }
              ],
              "returns": "Report",
              "text": "fire(pieces: list[Piece], cone: int = 6) -> Report"
            }
          ],
          "source": null,
          "summary": "Heats the pieces in a [`Kiln`](https://p.example/#Kiln).",
          "url": "https://p.example/api.html#pottery.fire",
          "versions": [],
          "warns": [],
          "yields": []
        }"#]]
    .assert_eq(&written(&kiln(), Format::Json));
}

#[test]
fn signature_help() {
    let card = card("(a, aa: int = 1, **more)\n(a[, aa])", "Heats.\n\n:param aa: The ``second``.");
    let views = signature_views(&focused(&card, "other"), Format::Markdown, &Site::default());
    let mut shown = String::new();
    for view in views {
        shown += &format!("{} {:?} {}\n", view.label, view.active, view.documentation);
        for (range, description) in view.parameters {
            shown += &format!("  {:?} {description:?}\n", &view.label[range]);
        }
    }
    expect![[r#"
        fire(a, aa: int = 1, **more) Some(2) Heats.
          "a" ""
          "aa: int = 1" "The `second`."
          "**more" ""
        fire(a[, aa]) None Heats.
          "a" ""
          "aa" "The `second`."
    "#]]
    .assert_eq(&shown);
}

#[test]
fn mathematics() {
    let formulas = [
        r"\theta^2 \leq x_{i+1}",
        r"\frac{1}{\sqrt{2\pi\sigma^2}} e^{-\frac{(x-\mu)^2}{2}}",
        r"\sum_{k=0}^{n-1} a_k \cdot \hat{y} \in \mathbb{R}",
        r"\left\| A \right\|_F + {a+b \over c} + \operatorname{tr}(B^T)",
        r"f(x) = \begin{cases} 0 & x < 0 \\ 1 & \text{otherwise} \end{cases}",
        r"}{\unknown^",
    ];
    expect![[r#"
        θ² ≤ xᵢ₊₁
        1/√(2πσ²) e^(-(x-μ)²/2)
        ∑ₖ₌₀ⁿ⁻¹ aₖ · ŷ ∈ ℝ
        ‖ A ‖_F + ((a+b)/c) + tr(Bᵀ)
        f(x) = {
        0 x < 0
        1 otherwise
        }
        unknown"#]]
    .assert_eq(&formulas.map(latex::to_unicode).join("\n"));
}
