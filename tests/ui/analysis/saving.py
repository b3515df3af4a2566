from PySide6.QtWidgets import QFileDialog


def answer_save_dialog(monkeypatch, path):
    monkeypatch.setattr(QFileDialog, "exec", lambda _: 1)
    monkeypatch.setattr(QFileDialog, "selectedFiles", lambda _: [str(path)])
