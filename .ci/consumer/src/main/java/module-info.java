module consumer {
  requires org.greenmetadata.isobmff;
}
