import java.io.*;
import java.nio.file.*;
import java.util.*;
import org.apache.tinkerpop.gremlin.structure.io.graphml.*;
import org.apache.tinkerpop.gremlin.tinkergraph.structure.TinkerGraph;

/** Loads each file into TinkerPop, and writes beside it TinkerPop's GraphML, and the labels that it found. */
public class ThroughTinkerpop {
  public static void main(String[] files) throws Exception {
    for (String file : files) {
      TinkerGraph graph = TinkerGraph.open();
      try (InputStream in = new FileInputStream(file); OutputStream out = new FileOutputStream(file + ".back")) {
        GraphMLReader.build().create().readGraph(in, graph);
        GraphMLWriter.build().create().writeGraph(out, graph);
      }
      Set<String> labels = new TreeSet<>();
      graph.vertices().forEachRemaining(vertex -> labels.add(vertex.label()));
      graph.edges().forEachRemaining(edge -> labels.add(edge.label()));
      Files.writeString(Path.of(file + ".labels"), String.join(" ", labels));
    }
  }
}
