// The grammar of Fortran's expressions, and of the three statements that manage allocatable storage.
//
// Farport's own lexer deals with source forms, literals and the lack of reserved words. It then shows this grammar the
// shape of the tokens, in which every name and literal is `_` and one operator stands for its whole class:
// `allocate(grid(0:n - 1), stat=status)` is parsed as `allocate ( _ ( _ : _ + _ ) , _ = _ )`.
//
// After a change, run `npm run grammar` and commit tree-sitter-fortran.wasm with it.

const list = (item) => seq(item, repeat(seq(",", item)));

export default grammar({
  name: "fortran",

  inline: ($) => [$._item],

  // In `allocate(a(i)%b(n))`, only the token after a bracket tells subscripts from bounds.
  conflicts: ($) => [[$.allocation, $._operand]],

  rules: {
    source: ($) => choice($._item, $.allocate_statement, $.deallocate_statement, $.move_alloc_statement),

    allocate_statement: ($) =>
      seq("allocate", "(", optional($.type_spec), $.allocation, repeat(seq(",", choice($.allocation, $.option))), ")"),
    allocation: ($) => seq(choice($.atom, $.member), optional($.bounds), optional($.cobounds)),
    bounds: ($) => seq("(", list($.bound), ")"),
    cobounds: ($) => seq("[", list($.bound), "]"),
    // A bound with a part missing is parsed, so that a later stage can say what is wrong with it.
    bound: ($) =>
      choice($._expression, $.star, seq(optional($._expression), ":", optional(choice($._expression, $.star)))),
    star: () => "*",

    deallocate_statement: ($) =>
      seq("deallocate", "(", $._operand, repeat(seq(",", choice($._operand, $.option))), ")"),

    move_alloc_statement: ($) => seq("call", "move_alloc", "(", list(choice($._expression, $.option)), ")"),

    option: ($) => seq($.atom, "=", $._expression),

    // The lexer shows a whole type as one atom. The reader of declarations parses it.
    type_spec: ($) => seq($.atom, "::"),

    _item: ($) => choice($._expression, $.implied_do),
    implied_do: ($) => seq("(", $._item, ",", repeat(seq($._item, ",")), $.loop_control, ")"),
    loop_control: ($) => seq($.atom, "=", $._expression, ",", $._expression, optional(seq(",", $._expression))),

    _expression: ($) => choice($._operand, $.operation),

    // An operation is a flat run of operators and operands, which server/src/syntax/operators.ts groups. A fixed
    // precedence cannot do that: gfortran lets a sign follow an operator, and the sign then binds as that operator does.
    operation: ($) => choice(seq(repeat1($._prefix), $._operand, repeat($._step)), seq($._operand, repeat1($._step))),
    _step: ($) => seq($._infix, repeat($._prefix), $._operand),
    _prefix: () => choice("+", ".not."),
    _infix: () => choice("+", "*", "=="),

    _operand: ($) => choice($.atom, $.apply, $.coindexed, $.member, $.parenthesised, $.complex, $.array),
    // A function reference, an element, a section and a substring all look the same until names have meanings.
    apply: ($) => seq($._operand, "(", optional(list($._argument)), ")"),
    coindexed: ($) => seq($._operand, "[", list($._argument), "]"),
    member: ($) => seq($._operand, "%", $.atom),
    parenthesised: ($) => seq("(", $._expression, ")"),
    complex: ($) => seq("(", $._expression, ",", $._expression, ")"),
    array: ($) => seq("[", choice(seq($.type_spec, optional(list($._item))), list($._item)), "]"),

    _argument: ($) => choice($._expression, $.range, $.keyword_argument),
    keyword_argument: ($) => seq($.atom, "=", choice($._expression, $.range)),
    range: ($) =>
      seq(
        optional($._expression),
        choice(seq(":", optional($._expression), optional(seq(":", $._expression))), seq("::", $._expression)),
      ),

    atom: () => "_",
  },
});
