import { BoolParam, EnumParam, FileProperty, OutputParam, Param, Plugin } from "../../plugin";
import { Layer } from "../stage";
import { ChoiceMenu } from "./choice";
import { Control } from "./control";
import { FilePicker } from "./file-picker";
import { Knob } from "./knob";
import { Label } from "./label";
import { Column, Grid, Row, Spacer } from "./layout";
import { LevelMeter } from "./meter";
import { Panel } from "./panel";
import { groupParams, ParamGroup } from "./param-groups";
import { PresetMenu } from "./preset-menu";
import { Orientation } from "./slider";
import { Stepper } from "./stepper";
import { Switch } from "./switch";
import { theme } from "./theme";
import { Widget } from "./widget";
import { WidgetEditor } from "./widget-editor";

/** What the panels of one page may take, so that the window fits a small laptop. */
@inline
const PAGE_WIDTH: i32 = 1200;


@inline
const PAGE_HEIGHT: i32 = 540;

/** The most controls in a panel's row. */
@inline
const MAX_COLUMNS: i32 = 8;

/** Up to this many meters stand beside the controls. More lie on panels among them. */
@inline
const MAX_SIDE_METERS: i32 = 4;

/** The editor of a plugin that has no `editor.ts`: a control for each parameter, meters, files and presets. */
export class GenericEditor extends WidgetEditor {
  constructor(_plugin: Plugin) {
    super();
    const params = this.controller.params;
    const outputs = params.filter((param: Param): bool => param instanceof OutputParam && !(<OutputParam>param).hidden);
    const inputs = params.filter((param: Param): bool => !(param instanceof OutputParam));
    const panels: Widget[] = [];
    const groups = groupParams(inputs);
    // Where several groups have no title, a blank one keeps their controls level with their neighbours'.
    const untitled = groups.filter((group: ParamGroup): bool => group.title == "").length;
    const defaultTitle = groups.length == 1 ? "" : untitled == 1 ? "General" : " ";
    for (let i = 0; i < groups.length; i++) addControlPanels(panels, groups[i], defaultTitle);
    const hasSideMeters = outputs.length > 0 && outputs.length <= MAX_SIDE_METERS && inputs.length > 0;
    for (let i = 0; !hasSideMeters && i < outputs.length; i += 12) {
      panels.push(meterPanel(outputs.slice(i, i + 12), Orientation.Horizontal));
    }
    const properties = this.controller.properties;
    for (let i = 0; i < properties.length; i++) {
      if (!(properties[i] instanceof FileProperty)) continue;
      panels.push(new Panel(properties[i].name, new FilePicker(<FileProperty>properties[i])));
    }
    if (panels.length == 0) panels.push(new Panel("", Label.note("This plugin has no controls.")));

    const meters = hasSideMeters ? meterPanel(outputs, Orientation.Vertical) : null;
    const pages = new Pages(flow(panels, PAGE_WIDTH - (meters ? meters.preferredWidth : 0)));
    const body = new Row([pages.grow()]);
    if (meters) body.addChild<Widget>(meters);
    this.setContent(new Column([this.$header(pages), body.grow()]));
  }

  private $header(pages: Pages): Widget {
    const name = Label.title(this.controller.pluginName);
    const vendor = Label.note(this.controller.vendor);
    name.sized(min(max(name.preferredWidth, 1), 360), 0);
    vendor.sized(min(vendor.preferredWidth, 200), 0);
    const header = new Row([new Spacer(4), name, new Spacer(10), vendor, new Spacer(), new Spacer(28)]).spaced(0);
    if (pages.childCount > 1) header.addChild(new PageMenu(pages));
    header.addChild(new PresetMenu());
    return header;
  }
}

function controlFor(param: Param): Control {
  if (param instanceof BoolParam) return new Switch(param);
  if (param instanceof EnumParam && param.steps <= 4096) return new ChoiceMenu(param);
  return new Knob(param);
}

/** A plugin's only group may take a few rows. Otherwise panels are one row high, so that they pack well. */
function addControlPanels(panels: Widget[], group: ParamGroup, defaultTitle: string): void {
  const isOnlyGroup = defaultTitle == "";
  const params = group.params;
  const isGrid = isOnlyGroup && params.length <= 3 * MAX_COLUMNS;
  const rows = (params.length + MAX_COLUMNS - 1) / MAX_COLUMNS;
  const columns = (params.length + rows - 1) / rows;
  let grid = new Grid(columns);
  for (let i = 0; i < params.length; i++) {
    if (i == 0 || (!isGrid && i % columns == 0)) {
      grid = new Grid(columns);
      panels.push(new Panel(group.title != "" ? group.title : defaultTitle, grid));
    }
    // A lone knob has room to be large.
    const isAlone = isOnlyGroup && params.length == 1 && params[i].steps == 0;
    grid.addChild((isAlone ? new Knob(params[i], 112) : controlFor(params[i])).captioned(group.captionOf(params[i])));
  }
}

function meterPanel(outputs: Param[], orientation: Orientation): Widget {
  const grid = new Grid(orientation == Orientation.Vertical ? 0 : (outputs.length + 3) / 4);
  for (let i = 0; i < outputs.length; i++) {
    const meter = grid.addChild(new LevelMeter(outputs[i], orientation));
    if (outputs[i].name.toLowerCase().includes("reduction")) meter.reversed();
  }
  return new Panel("", grid);
}

/** Panels in rows of about equal width, no wider than `widest` unless a single panel is. */
function flow(panels: Widget[], widest: i32): Row[] {
  let total = 0;
  let width = 0;
  for (let i = 0; i < panels.length; i++) {
    total += panels[i].preferredWidth + theme.gap;
    width = max(width, panels[i].preferredWidth);
  }
  const rowCount = max(countRows(panels, widest), total > 720 ? 2 : 1);
  while (width < widest && countRows(panels, width) > rowCount) width += 8;
  const rows: Row[] = [];
  for (let first = 0; first < panels.length;) {
    const row = new Row();
    for (const end = endOfRow(panels, first, width); first < end; first++) {
      row.addChild(panels[first].grow(<f32>panels[first].preferredWidth));
    }
    rows.push(row);
  }
  return rows;
}

function endOfRow(panels: Widget[], first: i32, room: i32): i32 {
  let end = first + 1;
  room -= panels[first].preferredWidth;
  while (end < panels.length && (room -= panels[end].preferredWidth + theme.gap) >= 0) end++;
  return end;
}

function countRows(panels: Widget[], room: i32): i32 {
  let count = 0;
  for (let first = 0; first < panels.length; count++) first = endOfRow(panels, first, room);
  return count;
}

/** Rows shared out over pages, of which one shows. */
class Pages extends Widget {
  private widest: i32 = 280;
  private tallest: i32 = 0;

  constructor(rows: Row[]) {
    super(Layer.None);
    this.fillsWidth = this.fillsHeight = true;
    let page = this.addChild(new Column());
    for (let i = 0; i < rows.length; i++) {
      if (i > 0 && page.preferredHeight + theme.gap + rows[i].preferredHeight > PAGE_HEIGHT) {
        page = this.addChild(new Column());
      }
      page.addChild(rows[i]);
      this.widest = max(this.widest, rows[i].preferredWidth);
      this.tallest = max(this.tallest, page.preferredHeight);
    }
  }

  reflow(): void {
    for (let i = 0; i < this.childCount; i++) {
      const page = <Widget>this.child(i);
      const height = this.childCount > 1 ? page.preferredHeight : this.position.height;
      page.setPosition(this.position.left, this.position.top, this.position.width, height);
    }
  }

  protected naturalWidth(): i32 {
    return this.widest;
  }

  protected naturalHeight(): i32 {
    return this.tallest;
  }
}

function pageNames(count: i32): string[] {
  const names: string[] = [];
  for (let i = 1; i <= count; i++) names.push(`Page ${i} of ${count}`);
  return names;
}

class PageMenu extends Stepper {
  constructor(private readonly pages: Pages) {
    super(pageNames(pages.childCount), "");
    this.$choose(0);
  }

  $choose(index: i32): void {
    for (let i = 0; i < this.pages.childCount; i++) this.pages.child(i).visible = i == index;
    this.$show(index, this.$names[index]);
  }
}
