import java.io.*;
import org.gephi.io.exporter.api.ExportController;
import org.gephi.io.exporter.plugin.ExporterSpreadsheet;
import org.gephi.io.importer.api.*;
import org.gephi.io.processor.plugin.DefaultProcessor;
import org.gephi.project.api.*;
import org.openide.util.Lookup;

/** Opens each file in Gephi without merging parallel edges, and exports beside it GraphML and both tables. */
public class ThroughGephi {
  public static void main(String[] files) throws Exception {
    ProjectController projects = Lookup.getDefault().lookup(ProjectController.class);
    ImportController imports = Lookup.getDefault().lookup(ImportController.class);
    ExportController exports = Lookup.getDefault().lookup(ExportController.class);
    for (String file : files) {
      projects.newProject();
      Workspace workspace = projects.getCurrentWorkspace();
      Container container = imports.importFile(new File(file));
      container.getLoader().setEdgesMergeStrategy(EdgeMergeStrategy.NO_MERGE);
      imports.process(container, new DefaultProcessor(), workspace);
      exports.exportFile(new File(file + ".back"), exports.getExporter("graphml"));
      for (ExporterSpreadsheet.ExportTable table : ExporterSpreadsheet.ExportTable.values()) {
        ExporterSpreadsheet exporter = new ExporterSpreadsheet();
        exporter.setTableToExport(table);
        exports.exportFile(new File(file + "." + table.name().toLowerCase() + ".csv"), exporter);
      }
    }
    System.exit(0);
  }
}
