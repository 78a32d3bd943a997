import { language, scan, steps, words } from "../rule.ts";
import { DOUBLE_QUOTED } from "./common.ts";

const KNOWN = words(
  {
    nb: `and cond defconst defcustom defmacro defun defvar dolist dotimes if interactive lambda let let* or progn
      provide require save-excursion setq setq-default unless use-package when while with-eval-after-load`,
    nf: `* + - / < <= = > >= append apply car cdr concat cons define-key eq equal expand-file-name format funcall
      insert length list mapcar message nth point`,
    no: "nil t",
  },
  /.+/,
);

const SYMBOL = steps("nv", KNOWN, scan([/^:.+/, "nb"], [/^&.+/, "kp"], [/^-?\d+\.\d+$/, "mf"], [/^-?\d+$/, "mi"]));

export const emacsLisp = language({
  comments: [[/;.*/, "c1"]],
  strings: [[DOUBLE_QUOTED, "s"]],
  rest: [scan([/'[^\s"'(),[\]`]+/, "ss"], [/[()[\]]/, "p"], [/[#',`]/, "o"], [/[^\s"#'(),[\]`]+/, SYMBOL])],
});
