module consumer {
  requires org.greenmetadata.client;
  requires org.greenmetadata.isobmff;
}
