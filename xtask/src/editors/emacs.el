;;; emacs.el --- Drives the server as a user of eglot does  -*- lexical-binding: t -*-
;; Each step that succeeds prints its name.  Batch mode has no command loop and is never idle,
;; so what hooks and idle timers would do is called here.

(defun sfl-wait (step condition)
  (let ((deadline (+ (float-time) 60)))
    (while (not (funcall condition))
      (when (> (float-time) deadline) (error "%s did not come about" step))
      (accept-process-output nil 0.05)))
  (princ (concat step "\n")))

(defun sfl-move-to (text)
  (goto-char (point-min))
  (search-forward text)
  (goto-char (match-beginning 0)))

(defun sfl-findings ()
  (eglot--signal-textDocument/didChange)
  (flymake-start)
  (flymake-diagnostics))

(find-file "shop.pl")
(run-hooks 'post-command-hook)
(sfl-wait "open" #'eglot-current-server)

(sfl-move-to "with_tax")
(replace-match "write('😀'), with_tx")
(sfl-move-to "with_tx")
(sfl-wait "finding"
          (lambda ()
            (when-let ((found (car (sfl-findings))))
              (and (= (flymake-diagnostic-beg found) (point))
                   (string-match-p "with_tx/2" (flymake-diagnostic-text found))))))

(let ((completing-read-function (lambda (_prompt actions &rest _) (caar actions)))
      (last-nonmenu-event ?a))
  (call-interactively #'eglot-code-actions))
(sfl-wait "fix" (lambda () (and (string-match-p "with_tax(Net" (buffer-string)) (not (sfl-findings)))))

(sfl-move-to "Cost is")
(let ((shown ""))
  (sfl-wait "hover"
            (lambda ()
              (eglot-hover-eldoc-function (lambda (text &rest _) (setq shown (or text ""))))
              (accept-process-output nil 0.2)
              (string-match-p "after this goal: ground" shown))))

(sfl-move-to "with_tax")
(xref-find-definitions "with_tax")
(sfl-wait "jump" (lambda () (and (equal (buffer-name) "prices.pl") (looking-at-p "with_tax(Net, Gross)"))))
