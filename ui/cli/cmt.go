package cli

import (
	"qcmt/internal/text"
	"qcmt/model"
	"qcmt/ui/internal/report"
	"qcmt/ui/internal/study"
)

type cmtCommand struct{ dataCommand }

func (c *cmtCommand) Run(s *session) error {
	solution, err := c.solve(s, study.Whole)
	if err != nil {
		return err
	}
	notices, err := solution.Notices(s.ctx)
	if err != nil {
		return err
	}
	s.tell(notices)
	if err := fewEnoughForCMT(solution); err != nil {
		return err
	}
	textbook, err := solution.Textbook(s.ctx)
	if err != nil {
		return err
	}
	miss, err := solution.TextbookMiss(s.ctx, textbook)
	if err != nil {
		return err
	}
	s.tell([]model.Notice{{Text: "S = exp(i·delay·(ω - center)) [C - iK(Ω - ω)⁻¹Dᵀ]. This is CMT3: C and the delay " +
		"are fitted to QCMT in the window. With units, ω is in c/µm."}})
	if poor := 0.1; miss > poor {
		s.tell([]model.Notice{{Warning: true, Text: "This model misses the exact S by " + text.Number(miss, 2) +
			". It needs sharp modes, well inside the window; qcmt validity judges each."}})
	}
	format, _ := report.ParseFormat(c.Format) // It has been checked.
	return failed(report.NewTextbook(textbook, miss).Write(s.Out, format))
}
