<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/io/github/highwater/Highwater">
    <file>document/hw-notes-dialog.ui</file>
    <file>hw-window.ui</file>
    <file>import/hw-import-dialog.ui</file>
    <file>import/hw-log-form.ui</file>
    <file>pages/hw-explore-page.ui</file>
    <file>pages/hw-measures-card.ui</file>
    <file>pages/hw-optimize-page.ui</file>
    <file>pages/hw-over-time-page.ui</file>
    <file>pages/hw-paper-page.ui</file>
    <file>pages/hw-plan-page.ui</file>
    <file>pages/hw-replay-page.ui</file>
    <file>pages/hw-simulate-page.ui</file>
    <file>plots/hw-axes-popover.ui</file>
    <file>plots/hw-data-window.ui</file>
    <file>plots/hw-export-dialog.ui</file>
    <file>plots/hw-export-form.ui</file>
    <file>plots/hw-plot-card.ui</file>
    <file>plots/hw-sweep-options.ui</file>
    <file>sidebar/hw-controller-panel.ui</file>
    <file>sidebar/hw-cost-panel.ui</file>
    <file>sidebar/hw-course-panel.ui</file>
    <file>sidebar/hw-lesson-panel.ui</file>
    <file>sidebar/hw-lesson-editor.ui</file>
    <file>sidebar/hw-homework-dialog.ui</file>
    <file>sidebar/hw-levels-panel.ui</file>
    <file>sidebar/hw-marking-dialog.ui</file>
    <file>sidebar/hw-pin-panel.ui</file>
    <file>sidebar/hw-promise-panel.ui</file>
    <file>sidebar/hw-plan-panel.ui</file>
    <file>sidebar/hw-shifts-panel.ui</file>
    <file>sidebar/hw-sidebar.ui</file>
    <file>sidebar/hw-slider.ui</file>
    <file>sidebar/hw-traffic-panel.ui</file>
    <file>sidebar/hw-units-panel.ui</file>
    <file alias="gtk/help-overlay.ui">help-overlay.ui</file>
    <file>widgets/hw-toast.ui</file>
    <file>style.css</file>
    <file>examples/call-centre.highwater</file>
    <file>examples/canteen.csv</file>
    <file>examples/canteen.highwater</file>
    <file>examples/checkout.highwater</file>
    <file>examples/kubernetes.highwater</file>
    <file>examples/lanes.highwater</file>
    <file>examples/pool.highwater</file>
    <file>examples/processor.highwater</file>
    <file>examples/worker.highwater</file>
    <file>lessons/01-coffee-cart.lesson</file>
    <file>lessons/02-nearly-full.lesson</file>
    <file>lessons/03-littles-law.lesson</file>
    <file>lessons/04-rescue.lesson</file>
    <file>lessons/05-flapping.lesson</file>
    <file>lessons/06-upper-and-lower.lesson</file>
    <file>lessons/07-those-behind.lesson</file>
    <file>lessons/08-percentiles.lesson</file>
    <file>lessons/09-finite-room.lesson</file>
    <file>lessons/10-variability.lesson</file>
    <file>lessons/11-pooling.lesson</file>
    <file>lessons/12-cheapest.lesson</file>
    <file>lessons/13-slow-start.lesson</file>
    <file>lessons/14-surge.lesson</file>
    <file>lessons/15-balance.lesson</file>
    <file>lessons/16-staffing.lesson</file>
    <file>lessons/17-bursts.lesson</file>
    <file>lessons/18-autoscaler.lesson</file>
    <file>lessons/19-homework-one-server.lesson</file>
    <file>lessons/20-homework-call-centre.lesson</file>
    <file>lessons/21-homework-thresholds.lesson</file>
    <file alias="icons/scalable/actions/hw-axes-symbolic.svg">icons/hw-axes-symbolic.svg</file>
    <file alias="icons/scalable/actions/hw-enlarge-symbolic.svg">icons/hw-enlarge-symbolic.svg</file>
    <file alias="icons/scalable/actions/hw-locked-symbolic.svg">icons/hw-locked-symbolic.svg</file>
    <file alias="icons/scalable/actions/hw-explore-symbolic.svg">icons/hw-explore-symbolic.svg</file>
    <file alias="icons/scalable/actions/hw-optimize-symbolic.svg">icons/hw-optimize-symbolic.svg</file>
    <file alias="icons/scalable/actions/hw-options-symbolic.svg">icons/hw-options-symbolic.svg</file>
    <file alias="icons/scalable/actions/hw-over-time-symbolic.svg">icons/hw-over-time-symbolic.svg</file>
    <file alias="icons/scalable/actions/hw-paper-symbolic.svg">icons/hw-paper-symbolic.svg</file>
    <file alias="icons/scalable/actions/hw-replay-symbolic.svg">icons/hw-replay-symbolic.svg</file>
    <file alias="icons/scalable/actions/hw-simulate-symbolic.svg">icons/hw-simulate-symbolic.svg</file>
    <file alias="icons/scalable/apps/io.github.highwater.Highwater-symbolic.svg">icons/io.github.highwater.Highwater-symbolic.svg</file>
    <file alias="icons/scalable/apps/io.github.highwater.Highwater.svg">icons/io.github.highwater.Highwater.svg</file>
  </gresource>
</gresources>
