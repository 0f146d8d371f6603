;;; emacs.el --- Start `sfl lsp' for Prolog files  -*- lexical-binding: t -*-
(require 'eglot)
(add-to-list 'auto-mode-alist '("\\.pl\\'" . prolog-mode))
(add-to-list 'eglot-server-programs '(prolog-mode "sfl" "lsp"))
(add-hook 'prolog-mode-hook #'eglot-ensure)
