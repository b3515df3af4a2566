"""Shows any Report on screen."""

from fieldapp.ui.report_view.page import ReportView

__all__ = ["ReportView"]
